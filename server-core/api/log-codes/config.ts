import type { LogCodeTable } from './definition';

export const configCodes = {
  SPCO0000E: {
    message: "'{path}' must be a list, in '{file}' at line {line}, column {column}.",
    cause: 'It holds something else, so the setting keeps its default, or closes what it guards.',
    remedy: 'Put its entries in square brackets, even if there is only one, and restart.',
  },
  SPCO0001E: {
    message: "'{path}' must be a group of settings, in '{file}' at line {line}, column {column}.",
    cause: 'It holds something else, so the group keeps its defaults, and what it guards is closed.',
    remedy: 'Put its keys and values in braces, and restart.',
  },
  SPCO0002E: {
    message: "'{path}' cannot have the key '{key}', in '{file}' at line {line}, column {column}.",
    cause: 'That entry is left out, and the others apply.',
    remedy: "Write a logger's name, or the start of one followed by '*', and restart.",
  },
  SPCO0003E: {
    message: "'{path}' lacks the key '{key}'.",
    cause: 'That key has no default, so the entry is skipped.',
    remedy: 'Add the key and restart.',
  },
  SPCO0004E: {
    message: "'{path}' must be a single value, in '{file}' at line {line}, column {column}.",
    cause: 'It holds a list, a group or null, so the setting keeps its default, or closes what it guards.',
    remedy: 'Write text, a number, true or false, and restart.',
  },
  SPCO0005E: {
    message: "'{path}' cannot be {value}, in '{file}' at line {line}, column {column}.",
    cause: 'It takes one of a few words, so the setting keeps its default, or closes what it guards.',
    remedy: 'Choose one of those that are listed, and restart.',
  },
  SPCO0006E: {
    message: "'{path}' must be a number and is {value}, in '{file}' at line {line}, column {column}.",
    cause:
      'It is text, or a fraction where a whole number is needed, so the setting keeps its default, or closes what it guards.',
    remedy: 'Write digits with no quotes or unit, and restart.',
  },
  SPCO0007E: {
    message: "'{path}' is out of range at {value}, in '{file}' at line {line}, column {column}.",
    cause: 'The number is too big or too small, so the setting keeps its default, or closes what it guards.',
    remedy: 'Keep within the bound that is given, and restart.',
  },
  SPCO0008E: {
    message: "'{path}' must be a version and is {value}, in '{file}' at line {line}, column {column}.",
    cause: 'It is not a number such as 1.0, so the file is read as version 1.0.',
    remedy: 'Write 1.0 without quotes, or leave the key out.',
  },
  SPCO0009E: {
    message: "'{path}' asks for version {value}, in '{file}' at line {line}, column {column}.",
    cause: 'Only version 1.0 of this file exists, and it is read as that.',
    remedy: 'Write 1.0, or leave the key out.',
  },
  SPCO0010W: {
    message: "The configuration folder '{directory}' does not exist, so the defaults apply.",
    cause: '-configDir names a folder that is not there.',
    remedy: 'Create the folder or correct the option. A relative path starts at the home.',
  },
  SPCO0011E: {
    message: "'{point}' is nothing that can be configured, in '{file}' at line {line}, column {column}.",
    cause: 'The name is misspelt or is in the wrong file, so all that is under it is ignored.',
    remedy: 'Compare it with the file of the same name in a new home.',
  },
  SPCO0012W: {
    message: "'{filename}' is not read.",
    cause: 'It ends in .config, but no configuration file has that name.',
    remedy: 'Correct its name, or give it another ending.',
  },
  SPCO1000E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "A number starts with a zero. The file's settings keep their defaults, and what they guard is closed.",
    remedy: 'Remove the zero, or quote the value if it is text, and restart.',
  },
  SPCO1001E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "A value is text without quotes. The file's settings keep their defaults, and what they guard is closed.",
    remedy: 'Quote the value and restart.',
  },
  SPCO1002E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "A number has an 'e' with no digits after it. The file's settings keep their defaults, and what they guard is closed.",
    remedy: 'Complete the exponent, as in 1e3, and restart.',
  },
  SPCO1003E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "Something follows the brace that closes the whole. The file's settings keep their defaults, and what they guard is closed.",
    remedy: 'Look for one closing brace too many, and restart.',
  },
  SPCO1004E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "The file ends inside a group, a list or a comment. The file's settings keep their defaults, and what they guard is closed.",
    remedy: 'Close what is open and restart.',
  },
  SPCO1011E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "A character is out of place. The file's settings keep their defaults, and what they guard is closed.",
    remedy: 'Look just before it for a missing comma, colon or quote, and restart.',
  },
  SPCO3000E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "A quoted value runs past the end of its line. The file's settings keep their defaults, and what they guard is closed.",
    remedy: 'Close the quotes and restart.',
  },
  SPCO3001E: {
    message: "Wrong value for '{setting}' in '{file}' at line {line}, column {column}.",
    cause:
      'The value has the wrong type or form, so the setting keeps its default, or closes what it guards.',
    remedy: 'Correct the value and restart.',
  },
  SPCO3002W: {
    message: "'{setting}' in '{file}' at line {line}, column {column} has no effect.",
    cause: 'The setting is misspelt, or this release does not act on it.',
    remedy: 'Check the spelling, or remove the setting.',
  },
  SPCO3003E: {
    message: "Cannot read '{file}'.",
    cause:
      'The file is not readable as text, so its settings keep their defaults, and what they guard is closed.',
    remedy: 'Check its permissions, save it as UTF-8 and restart.',
  },
  SPCO3004E: {
    message: "'{file}' was not saved.",
    cause: 'It has errors, was changed by something else since it was read, or cannot be written.',
    remedy: 'Copy your changes, load it again and put right what is listed.',
  },
  SPCO3005W: {
    message: "Line {line} of '{file}' may not be read as you meant it.",
    cause: 'It is valid, and is used as it stands, but looks like a common slip.',
    remedy: 'Change it as the message says.',
  },
  SPCO3006W: {
    message: "'{file}' is not read.",
    cause:
      "It looks like a file of Virgo's or of a later dm Server's. This server reads only its .config files.",
    remedy: 'Carry its settings over, and then take it out of the folder.',
  },
  SPCO3007W: {
    message: "In '{file}', Java bundles do not get the values of these keys: {keys}.",
    cause: 'Configuration Admin ignores the case of a key, and a later key differs from each only in case.',
    remedy: 'Rename one of the two.',
  },
} as const satisfies LogCodeTable<'CO'>;
