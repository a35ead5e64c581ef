import { test } from 'vitest';
import { fuzz, parsers } from './test-support/fuzzing';

test.for(parsers)('%s neither crashes nor hangs its parser in a short run', (parser) => fuzz(parser, 50));
