// Answers every request with the status, headers and body that its parent sends it.
import { createServer } from 'node:http';

process.once('message', ({ headers, body }) => {
  const bytes = Buffer.from(body, 'base64');
  const server = createServer((request, response) => {
    request.resume().on('end', () => response.writeHead(200, headers).end(bytes));
  }).listen(0, '127.0.0.1', () => process.send(server.address().port));
});
