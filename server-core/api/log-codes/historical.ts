import type { LogCodeTable } from './definition';

const JSON_PARSER =
  'It is a state of ANTLR. Here a syntax error is one of SPCO1000E to SPCO1004E, SPCO1011E or SPCO3000E.';
const LISTENERS = 'There are no module listeners to fail.';
const SUBSYSTEMS = 'The server is not made of bundles. If a part of it fails to start, that is SPKB0002E.';

/** dm Server's codes that dm Studio never writes. They are here to explain old logs. */
export const historicalCodes = {
  SPCN0001E: {
    message: "The class '{class}' of the service '{reference}' cannot be loaded from '{bundle}'.",
    cause: 'A service was registered under an interface that its own bundle cannot see.',
    remedy: "Add the interface's package to that bundle's Import-Package.",
    whyNotHere: 'MBeans are plain objects, and no class is loaded for them.',
  },
  SPCN0002E: {
    message: "Cannot unregister the MBean '{mbean}'.",
    cause: 'It had already gone from the MBean server, or vetoed its removal.',
    remedy: 'Restart the server if the name cannot be registered again.',
    whyNotHere: 'The list of MBeans is worked out from what runs, so nothing can stay behind in it.',
  },
  SPCO1005E: {
    message: 'Syntax error at line {line}, column {column}: one token was found where another was needed.',
    cause: 'A comma, colon or bracket is missing or doubled.',
    remedy: 'Put in the token that the line says was expected.',
    whyNotHere: JSON_PARSER,
  },
  SPCO1006E: {
    message: 'Syntax error at line {line}, column {column}: the structure is not the expected one.',
    cause: 'The text parsed, but its tree has a value where a group should be, or the reverse.',
    remedy: 'Check the nesting of braces and brackets there.',
    whyNotHere: JSON_PARSER,
  },
  SPCO1007E: {
    message: 'Syntax error at line {line}, column {column}: nothing can start this way.',
    cause: 'What is there begins no value, often after a trailing comma.',
    remedy: 'Remove the stray text or comma.',
    whyNotHere: JSON_PARSER,
  },
  SPCO1008E: {
    message: 'Syntax error at line {line}, column {column}: none of the possible tokens was found.',
    cause: 'The place allows a few characters, as after a backslash, and has another.',
    remedy: 'Use one of those that the line lists.',
    whyNotHere: JSON_PARSER,
  },
  SPCO1009E: {
    message: 'Syntax error at line {line}, column {column}: a check of the grammar failed.',
    cause: 'The text has the right shape but breaks the rule that is named.',
    remedy: 'Correct the value for that rule.',
    whyNotHere: JSON_PARSER,
  },
  SPCO1010E: {
    message: 'Syntax error at line {line}, column {column}: at least one item is needed.',
    cause: 'A part that must repeat is empty, such as the digits after a decimal point.',
    remedy: 'Fill in that part.',
    whyNotHere: JSON_PARSER,
  },
  SPCO1100E: {
    message: 'Syntax error at line {line}, column {column}: the text was not recognised.',
    cause: 'The parser failed in a way that has no code of its own.',
    remedy: 'Check the file with a JSON validator.',
    whyNotHere: JSON_PARSER,
  },
  SPDE0004E: {
    message: "'{application}' version '{version}' has constraints that are not met: {constraints}.",
    cause: 'A member of the application imports something that nothing exports.',
    remedy: 'Add a provider to the application or the repository.',
    whyNotHere: 'Every failure to resolve is SPDE0018E, with its chains.',
  },
  SPDE0022E: {
    message: "Cannot deploy '{uri}': {application} came from a file that is also called '{name}'.",
    cause: 'dm Server unpacked each artifact under its file name, so the two collided.',
    remedy: 'Rename one of the files.',
    whyNotHere: 'Each revision has a folder of its own, so file names cannot collide.',
  },
  SPDE0025E: {
    message: "Something failed after '{module}' had started.",
    cause: "A listener for the module's start, such as the web layer, threw an exception.",
    remedy: 'Find the exception in the trace.',
    whyNotHere: LISTENERS,
  },
  SPDE0026E: {
    message: "Something failed after '{module}' had stopped.",
    cause: "A listener for the module's stop threw an exception.",
    remedy: 'Find the exception in the trace; the module itself did stop.',
    whyNotHere: LISTENERS,
  },
  SPDE0028E: {
    message: "Cannot stop '{module}'.",
    cause: 'The step before its bundle was stopped threw an exception.',
    remedy: 'Restart the server to be sure that it is gone.',
    whyNotHere: 'A process that does not stop is killed. An activator whose stop fails is SPDE0030E.',
  },
  SPFF0003E: {
    message: "The bundle '{bundle}' of the subsystem '{subsystem}' did not start.",
    cause: 'One of the bundles that dm Server is made of failed.',
    remedy: "Restore the installation's repository/bundles/subsystems.",
    whyNotHere: SUBSYSTEMS,
  },
  SPKE0051E: {
    message: "The element '{element}' of a subsystem descriptor names no bundle.",
    cause: 'The descriptor was edited or damaged.',
    remedy: 'Give the element a bundle symbolic name.',
    whyNotHere: SUBSYSTEMS,
  },
  SPSC0001I: {
    message: 'Serving HTTP on port {port} and HTTPS on port {ssl}.',
    cause: 'The servlet container started with an SSL connector.',
    whyNotHere: 'Each connector has a line of its own: SPSC0000I for HTTP, and SPSC3003I for HTTPS and AJP.',
  },
  SPSC0004E: {
    message: 'The servlet container could not be stopped.',
    cause: 'Tomcat threw an exception while it was shutting down.',
    remedy: 'End the process, so that its ports are freed.',
    whyNotHere: 'Closing the ports cuts what is still connected, and cannot fail.',
  },
} as const satisfies LogCodeTable<'CN' | 'CO' | 'DE' | 'FF' | 'KE' | 'SC'>;
