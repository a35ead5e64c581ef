import { httpApp } from './apps';
import type { Files } from './files';

/**
 * Answers with notes.txt from its own folder. `/add` first appends an x to that, and writes 2 KB to its data folder.
 * `/ill` answers 500.
 */
export function notebook(name = 'notes'): Files {
  return httpApp(
    name,
    `(request, response) => {
      const fs = require('node:fs');
      if (request.url === '/ill') response.statusCode = 500;
      if (request.url === '/add') {
        fs.appendFileSync('notes.txt', 'x');
        fs.writeFileSync(process.env.DM_DATA_DIR + '/index.db', Buffer.alloc(2048));
      }
      response.end(fs.existsSync('notes.txt') ? fs.readFileSync('notes.txt') : '');
    }`,
  );
}
