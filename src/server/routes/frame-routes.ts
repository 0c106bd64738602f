import type { Routes } from '../http.js';
import type { Services } from '../services.js';

export const frameRoutes: (services: Services) => Routes = () => ({});
