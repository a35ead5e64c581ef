import type { Logger } from '../../serviceability/log';
import type { Progress } from '../deployments';

/** The list of deployments goes to each client whole, so it carries only the end of the output. */
const SHOWN = { lines: 100, characters: 400 };

/** Gives a listener that shows each line of an install or a build in the window, and writes it to the trace. */
export function showBuildOutput(progress: Progress, log: Logger): (line: string) => void {
  let output: readonly string[] = [];
  return (line) => {
    log.trace('info', line);
    output = [...output, line.slice(0, SHOWN.characters)].slice(-SHOWN.lines);
    progress.update({ output });
  };
}
