import type { Config } from '../../config/types.js';
import type { Settings } from './types.js';

export type HandlerOptions = Partial<Omit<Settings, 'runtime'>> & Partial<Config>;

export function settingsFrom({ purposes, ...options }: HandlerOptions): Settings {
  return {
    ttl: 4464 * 3_600_000,
    origins: [],
    groups: [],
    rateLimit: 600,
    trustProxy: 0,
    applicationKeys: [],
    runtime: purposes && { purposes },
    ...options,
  };
}
