import type { LogCodeDefinition, LogCodeTable } from './definition';

const whyNotHere =
  'It is a state of ANTLR. Here a fault in a manifest is SPDE3005E or SPDE3011W, with its line.';

type Fault = (insert: string) => LogCodeDefinition;

function fault(sentence: string, cause: string, remedy: string): Fault {
  return (insert) => ({ message: `${sentence}: {${insert}}`, cause, remedy, whyNotHere });
}

const foreign = fault(
  'Reading a manifest header threw an exception',
  "It came from outside dm Server's parser, so it has no position.",
  'Check that the manifest is UTF-8 text and that its archive is whole.',
);
const unrecognised = fault(
  'Part of a manifest header was not recognised, and was skipped',
  'The parser could not say what was wrong.',
  'Shorten the header clause by clause until it is accepted.',
);
const missingSymbol = fault(
  'A manifest header lacks a symbol',
  "An '=', a ':=' or a closing quote should be at that position.",
  'Put it in. A version range needs quotes.',
);
const wrongNode = fault(
  'A manifest header has a part of the wrong kind',
  'A parameter stands where a name should, or the reverse.',
  'Put the names first in each clause, and the parameters after them.',
);
const noAlternative = fault(
  'A manifest header cannot go on this way',
  'What follows begins neither a name nor a parameter, as after a doubled comma.',
  'Remove the stray separator.',
);
const emptyPart = fault(
  'A part of a manifest header is empty',
  'A list needs at least one item, as after a trailing comma or semicolon.',
  'Remove the separator, or add the item.',
);
const failedCheck = fault(
  'A manifest header fails a check',
  'It has the right shape, but a value is not allowed there.',
  'Correct the value that is named.',
);
const outOfRange = fault(
  'A manifest header has a character outside the allowed range',
  'A letter stands among the digits of a version, for example.',
  'Write versions as three numbers and then a qualifier.',
);
const outOfSet = fault(
  'A manifest header has a character that is not one of those allowed',
  'A name holds a space or a punctuation mark, for example.',
  "Keep names to letters, digits, '_', '-' and dots.",
);
const forbidden = fault(
  'A manifest header has a forbidden character',
  'A quoted value holds a line break or a NUL, for example.',
  'Remove it, and start each continuation line with one space.',
);
const unidentified = fault(
  'The manifest parser met an error that it could not classify',
  "It is a fault in dm Server's parser itself.",
  'Rewrite the last header that was changed in a plainer form.',
);

/** dm Server's manifest parser reported the same ten faults at each severity. Kept to explain old logs. */
export const manifestParserCodes = {
  SPDE1000E: foreign('exception'),
  SPDE1001E: unrecognised('exception'),
  SPDE1002E: missingSymbol('position'),
  SPDE1003E: wrongNode('token'),
  SPDE1004E: noAlternative('option'),
  SPDE1005E: emptyPart('rule'),
  SPDE1006E: failedCheck('semantic'),
  SPDE1007E: outOfRange('symbols'),
  SPDE1008E: outOfSet('symbols'),
  SPDE1009E: forbidden('symbols'),
  SPDE1025W: foreign('exceptions'),
  SPDE1026W: unrecognised('exception'),
  SPDE1027W: missingSymbol('position'),
  SPDE1028W: wrongNode('type'),
  SPDE1029W: noAlternative('option'),
  SPDE1030W: emptyPart('sub_rule'),
  SPDE1031W: failedCheck('semantic'),
  SPDE1032W: outOfRange('symbols'),
  SPDE1033W: outOfSet('symbols'),
  SPDE1034W: forbidden('symbols'),
  SPDE1050I: foreign('symbols'),
  SPDE1051I: unrecognised('exception'),
  SPDE1052I: missingSymbol('position'),
  SPDE1053I: wrongNode('type'),
  SPDE1054I: noAlternative('option'),
  SPDE1055I: emptyPart('sub_rule'),
  SPDE1056I: failedCheck('semantic'),
  SPDE1057I: outOfRange('symbols'),
  SPDE1058I: outOfSet('symbols'),
  SPDE1059I: forbidden('symbols'),
  SPDE1085E: unidentified('error'),
} satisfies LogCodeTable<'DE'>;
