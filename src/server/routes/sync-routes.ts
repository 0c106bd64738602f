import type { Routes } from '../http.js';
import type { Services } from '../services.js';

export const syncRoutes: (services: Services) => Routes = () => ({});
