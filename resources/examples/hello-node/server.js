// An ordinary Node server: `npm start` runs it on port 3000, and dm Studio runs it as it is.
const http = require('node:http');

const server = http.createServer((request, response) => {
  console.log(request.method, request.url);
  response.setHeader('Content-Type', 'text/plain; charset=utf-8');
  response.end(`Hello from Node ${process.version}, in process ${process.pid}.

Path:   ${request.url}
Prefix: ${request.headers['x-forwarded-prefix'] ?? '(none)'}
`);
});

server.listen(3000, () => console.log('Ready.'));
