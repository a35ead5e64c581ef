/** Virgo and dm Server 2.0 kept their settings in other files, which are not read here. */
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { message, type Message } from '../api/message';

const FOREIGN = /^[^.].*\.(properties|xml|profile|cfg|ini)$/i;
/** The first pattern that matches says where a file's settings belong. */
const REPLACEMENTS: readonly (readonly [RegExp, string])[] = [
  [/^tomcat-server\.xml$/, 'Ports and connectors are set in servletContainer.config.'],
  [/^(web|context|tomcat-users)\.xml$/, 'It belongs in config/servlet.'],
  [/^serviceability\.xml$|\.medic\./, 'Logs, the trace and dumps are set in serviceability.config.'],
  [/\.repository\./, 'Repositories are set in repository.config.'],
  [/\.jmxremote\./, "Jolokia's users are in config/management."],
  [/\.kernel\.users\./, 'Users are in config/servlet/tomcat-users.xml.'],
  [/^osgi\.console\./, 'The console is set in osgi.config.'],
  [
    /\.userregion\.|\.(profile|ini)$/,
    'Framework properties are set in osgi.config; deploy initial artifacts like any other.',
  ],
  [/\.kernel\.properties$/, 'The pickup folder and timeouts are set in deployer.config.'],
  [/\.(properties|cfg)$/, 'To give its values to Configuration Admin, deploy it.'],
];

/** Looks in the config folder, and in the `configuration` folder beside it that later Virgo releases use. */
export async function findForeignFiles(directory: string): Promise<Message[]> {
  const warnings: Message[] = [];
  for (const folder of new Set([directory, path.resolve(directory, '..', 'configuration')]))
    for (const name of (await readdir(folder).catch(() => [])).filter((each) => FOREIGN.test(each))) {
      const reason = REPLACEMENTS.find(([pattern]) => pattern.test(name))?.[1];
      warnings.push(message('SPCO3006W', { file: path.join(folder, name) }, { reason }));
    }
  return warnings;
}
