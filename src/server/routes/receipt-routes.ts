import type { Routes } from '../http.js';
import type { Services } from '../services.js';

export const receiptRoutes: (services: Services) => Routes = () => ({});
