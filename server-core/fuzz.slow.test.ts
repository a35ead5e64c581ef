import { test } from 'vitest';
import { fuzz, parsers } from './test-support/fuzzing';

test.for(parsers)('%s neither crashes nor hangs its parser', (parser) => fuzz(parser, 300));
