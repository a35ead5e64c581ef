import type { LogCodeTable } from './definition';

export const configCodes = {
  SPCO0000E: {
    message: "'{path}' must be a list, in '{file}' at line {line}, column {column}.",
    cause: 'The setting holds something else, so it keeps its default, or closes what it guards.',
    remedy: 'Put the entries in square brackets, even if there is only one, and restart the server.',
  },
  SPCO0001E: {
    message: "'{path}' must be a group of settings, in '{file}' at line {line}, column {column}.",
    cause: 'The group holds something else, so it keeps its defaults, and what it guards is closed.',
    remedy: "Put the group's keys and values in braces, and restart the server.",
  },
  SPCO0002E: {
    message: "'{path}' cannot have the key '{key}', in '{file}' at line {line}, column {column}.",
    cause: 'The entry with that key is left out, and the others apply.',
    remedy: "Make the key a logger's name, or the start of one followed by '*', and restart the server.",
  },
  SPCO0003E: {
    message: "'{path}' lacks the key '{key}'.",
    cause: 'The key has no default, so the repository is skipped.',
    remedy: "Add '{key}' to that entry in repository.config, and restart the server.",
  },
  SPCO0004E: {
    message: "'{path}' must be a single value, in '{file}' at line {line}, column {column}.",
    cause: 'The setting holds a list, a group or null, so it keeps its default, or closes what it guards.',
    remedy: 'Write one quoted text, a number, true or false there, and restart the server.',
  },
  SPCO0005E: {
    message: "'{path}' cannot be {value}, in '{file}' at line {line}, column {column}.",
    cause: 'The setting takes one of a few words, so it keeps its default, or closes what it guards.',
    remedy: 'Write one of the values that are listed, and restart the server.',
  },
  SPCO0006E: {
    message: "'{path}' must be a number and is {value}, in '{file}' at line {line}, column {column}.",
    cause:
      'The value is text, or a fraction where a whole number is needed, so the setting keeps its default, or closes what it guards.',
    remedy: 'Write digits with no quotes or unit, and restart the server.',
  },
  SPCO0007E: {
    message: "'{path}' is out of range at {value}, in '{file}' at line {line}, column {column}.",
    cause: 'The number is too big or too small, so the setting keeps its default, or closes what it guards.',
    remedy:
      'Write a number within the bound that is given, or remove the key to take its default, and restart the server.',
  },
  SPCO0008E: {
    message: "'{path}' must be a version and is {value}, in '{file}' at line {line}, column {column}.",
    cause: 'The value is not a number such as 1.0, so the file is read as version 1.0.',
    remedy: 'Write 1.0 without quotes, or leave the key out.',
  },
  SPCO0009E: {
    message: "'{path}' asks for version {value}, in '{file}' at line {line}, column {column}.",
    cause: 'Only version 1.0 of this file exists, and it is read as that.',
    remedy: 'Write 1.0, or leave the key out.',
  },
  SPCO0010W: {
    message: "The configuration folder '{directory}' does not exist, so the defaults apply.",
    cause: "The option '--configDir' names a folder that is not there.",
    remedy:
      "Create the folder, or start the server with another '--configDir'. A relative path starts at the home.",
  },
  SPCO0011E: {
    message: "'{point}' is nothing that can be configured, in '{file}' at line {line}, column {column}.",
    cause: 'The name is misspelt or is in the wrong file, so all that is under it is ignored.',
    remedy:
      "Correct the name or move it to its own file, and restart the server. docs/configuration.md lists each file's settings.",
  },
  SPCO0012W: {
    message: "'{filename}' is not read.",
    cause: "The file's name ends in .config, but no configuration file has that name.",
    remedy:
      'Rename the file to deployer, io, management, osgi, repository, serviceability or servletContainer, with the ending .config. If it is a backup, give it another ending.',
  },
  SPCO1000E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "A number starts with a zero. The file's settings keep their defaults, and what they guard is closed.",
    remedy: 'Remove the leading zero, or quote the value if it is text, and restart the server.',
  },
  SPCO1001E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "A value is text without quotes. The file's settings keep their defaults, and what they guard is closed.",
    remedy: 'Put the value in quotes, and restart the server.',
  },
  SPCO1002E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "A number has an 'e' with no digits after it. The file's settings keep their defaults, and what they guard is closed.",
    remedy: 'Complete the exponent, as in 1e3, and restart the server.',
  },
  SPCO1003E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "Something follows the brace that closes the whole. The file's settings keep their defaults, and what they guard is closed.",
    remedy:
      'Remove the closing brace that ends the file too early, or the text after the last one, and restart the server.',
  },
  SPCO1004E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "The file ends inside a group, a list or a comment. The file's settings keep their defaults, and what they guard is closed.",
    remedy: "Add the missing closing brace, bracket or '*/', and restart the server.",
  },
  SPCO1011E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "A character is out of place. The file's settings keep their defaults, and what they guard is closed.",
    remedy:
      'Look just before that column for a missing comma, colon or quote. Add it, and restart the server.',
  },
  SPCO3000E: {
    message: "Syntax error in '{file}' at line {line}, column {column}.",
    cause:
      "A quoted value runs past the end of its line. The file's settings keep their defaults, and what they guard is closed.",
    remedy: 'Add the closing quote on that line, and restart the server.',
  },
  SPCO3001E: {
    message: "Wrong value for '{setting}' in '{file}' at line {line}, column {column}.",
    cause:
      'The value has the wrong type or form, so the setting keeps its default, or closes what it guards.',
    remedy:
      'Write the value in the form that is asked for, or remove the key to take its default, and restart the server.',
  },
  SPCO3002W: {
    message: "'{setting}' in '{file}' at line {line}, column {column} has no effect.",
    cause: 'The setting is misspelt, or this release does not act on it.',
    remedy: "Check the key's spelling and place against docs/configuration.md, or remove the setting.",
  },
  SPCO3003E: {
    message: "Cannot read '{file}'.",
    cause:
      'The file is not readable as text, so its settings keep their defaults, and what they guard is closed.',
    remedy: "Check that the server's user may read the file, and save it as UTF-8. Then restart the server.",
  },
  SPCO3004E: {
    message: "'{file}' was not saved.",
    cause:
      'The text has errors, or the file was changed by something else since it was read, or cannot be written.',
    remedy:
      "Correct any error that the editor marks, and check that the file is writable. If it has changed on disk, copy your text, press 'Discard…' in the window and redo the edit.",
  },
  SPCO3005W: {
    message: "Line {line} of '{file}' may not be read as you meant it.",
    cause: 'The line is valid and is used as it stands, but looks like a common mistake.',
    remedy:
      'If that is not what you meant, edit the line. Then restart the server for a .config file, or deploy again for an artifact.',
  },
  SPCO3006W: {
    message: "'{file}' is not read.",
    cause:
      "The file looks like one of Virgo's or of a later dm Server's. This server reads only its .config files.",
    remedy:
      'Copy the settings that you need into the files that docs/configuration.md lists, and then move this file out of the folder.',
  },
  SPCO3007W: {
    message: "In '{file}', Java bundles do not get the values of these keys: {keys}.",
    cause: 'Configuration Admin ignores the case of a key, and a later key differs from each only in case.',
    remedy:
      'Rename or remove each of those keys, so that no two differ only in case, and deploy the file again.',
  },
} as const satisfies LogCodeTable<'CO'>;
