// Preloaded into a server with --expose-gc. On SIGUSR2 it prints what the process holds once garbage is collected.
const { readdirSync } = require('node:fs');

let reading = 0;
process.on('SIGUSR2', async () => {
  // Buffers and finalisers go a turn after the collection that frees them.
  for (let pass = 0; pass < 3; pass++) await new Promise((done) => setImmediate(done, globalThis.gc()));
  const { heapUsed, external } = process.memoryUsage();
  const signs = { bytes: heapUsed + external, openFiles: readdirSync('/dev/fd').length };
  console.log(`reading ${++reading}: ${JSON.stringify(signs)}`);
});
