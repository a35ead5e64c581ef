import type { LogCodeTable } from './definition';

export const configCodes = {
  SPCO0010W: {
    message: "The configuration folder '{directory}' does not exist, so the defaults apply.",
    cause: '-configDir names a folder that is not there.',
    remedy: 'Create the folder or correct the option. A relative path starts at the home.',
  },
  SPCO3000E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause: 'The file is not valid JSON5, so all its settings keep their defaults.',
    remedy: 'Correct the file and restart. A missing comma or quote is often just before the place named.',
  },
  SPCO3001E: {
    message: "Wrong value for '{setting}' in '{file}' at line {line}, column {column}.",
    cause: 'The value has the wrong type or is out of range, so this setting keeps its default.',
    remedy: 'Correct the value and restart.',
  },
  SPCO3002W: {
    message: "'{setting}' in '{file}' at line {line}, column {column} has no effect.",
    cause: 'The setting is misspelt, or this release does not act on it.',
    remedy: 'Check the spelling, or remove the setting.',
  },
  SPCO3003E: {
    message: "Cannot read '{file}'.",
    cause: 'The file is not readable as text, so all its settings keep their defaults.',
    remedy: 'Check its permissions, save it as UTF-8 and restart.',
  },
} as const satisfies LogCodeTable<'CO'>;
