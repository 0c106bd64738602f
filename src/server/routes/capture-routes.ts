import type { Routes } from '../http.js';
import type { Services } from '../services.js';

export const captureRoutes: (services: Services) => Routes = () => ({});
