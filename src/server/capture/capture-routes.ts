import type { Route, Routes } from '../http/http.js';
import type { Services } from '../services.js';
import { consentRoute } from './consent-route.js';
import { eventsRoute } from './events-route.js';

export function captureRoutes(services: Services): Routes {
  const preflight: Route = (request, response) => {
    services.sites.ofPage(request, response);
    response.writeHead(204, {
      'Access-Control-Allow-Methods': 'POST',
      // A site may add headers of its own, for a gateway in front of this server.
      'Access-Control-Allow-Headers': request.headers['access-control-request-headers'] ?? '',
      'Access-Control-Max-Age': 7200,
    });
    response.end();
  };

  return {
    'POST /capture/events': eventsRoute(services),
    'POST /capture/consent': consentRoute(services),
    'OPTIONS /capture/events': preflight,
    'OPTIONS /capture/consent': preflight,
  };
}
