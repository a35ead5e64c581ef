import { test } from 'vitest';
import { archives, fuzzArchive } from './test-support/archive-fuzzing';
import { fuzz, parsers } from './test-support/fuzzing';

test.for(parsers)('%s neither crashes nor hangs its parser', (parser) => fuzz(parser, 300));

test.for(archives)('%s is unpacked or refused, however it is damaged', (archive) =>
  fuzzArchive(archive, 500),
);
