import { test } from 'vitest';
import { archives, fuzzArchive } from './test-support/archive-fuzzing';
import { fuzz, parsers } from './test-support/fuzzing';

test.for(parsers)('%s neither crashes nor hangs its parser in a short run', (parser) => fuzz(parser, 50));

test.for(archives)('%s is unpacked or refused, however it is damaged, in a short run', (archive) =>
  fuzzArchive(archive, 50),
);
