/** Each kind of file that people write by hand: a clean sample with an é in it, and how the product reads one. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Failure } from '../api/failure';
import { explain, type Message } from '../api/message';
import { FolderContents } from '../artifacts/contents/folder-contents';
import { parseLibrary } from '../artifacts/modular/descriptors';
import { parsePlan } from '../artifacts/modular/plan';
import { parseProperties } from '../artifacts/modular/properties';
import { readPackageJson } from '../artifacts/node/package-json';
import { manifestOf } from '../artifacts/read-manifest';
import { readWebXml } from '../artifacts/web-xml';
import { readConfig } from '../config/read-config';
import type { ConfigName } from '../config/schemas';
import { DEFAULT_LIMITS } from '../kernel/offline';
import { readBundle } from '../osgi/bundle-reader';
import { HeaderReader } from '../osgi/header-reader';
import { readUsers } from '../realm/tomcat-users';

export interface Format {
  readonly clean: string;
  /** Throws if the file is refused, or is warned of. */
  readonly read: (file: string) => unknown;
}

const context = { location: 'sample', limits: DEFAULT_LIMITS, signal: new AbortController().signal };
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

function refuse(problem: Message) {
  throw new Failure(problem);
}

export function bundleIn(bytes: Buffer) {
  const manifest = manifestOf(bytes);
  return { title: manifest.get('Bundle-Name'), ...readBundle(new HeaderReader(manifest), 'sample', 'node') };
}

const config = (name: ConfigName, settings: string): [string, Format] => [
  `${name}.config`,
  {
    clean: `// Café\n{\n  ${settings}\n}\n`,
    async read(file) {
      const { config, messages } = await readConfig(path.dirname(file));
      messages.forEach(refuse);
      return config[name];
    },
  },
];

export const wordsOf = (error: unknown) =>
  error instanceof Failure ? explain(error.problem).message : (error as Error).message;

export const formats: Record<string, Format> = {
  'MANIFEST.MF': {
    clean: `Manifest-Version: 1.0
Bundle-Name: Café
Bundle-SymbolicName: shop;singleton:=true
Bundle-Version: 1.2.3.beta
Import-Package: a.b;version="[1.0,2.0)";resolution:=optional,
 c.d
Export-Package: e.f;version=1.1;uses:="a.b,c.d";mandatory:=kind;kind=tea
Require-Bundle: base;bundle-version=2;visibility:=reexport
Import-Library: units;version="1"
Provide-Capability: disk;size:Long=3;kinds:List<Version>="1,2"
Require-Capability: disk;filter:="(&(size>=1)(!(name=a*b)))"
Bundle-RequiredExecutionEnvironment: JavaSE-1.8
`,
    read: (file) => bundleIn(readFileSync(file)),
  },
  'units.libd': {
    clean: `Library-SymbolicName: units
Library-Name: Unités
Library-Version: 1.0.0
Import-Bundle: units.length;version="[1.0,2)",
 units.time;version="[1.0,2)"
`,
    read(file) {
      const { library, manifest } = parseLibrary(readFileSync(file));
      return { title: manifest.get('Library-Name'), ...library };
    },
  },
  'shop.plan': {
    clean: `${DECLARATION}
<plan name="shop" version="1.0.0" scoped="true" atomic="false">
  <attributes><attribute name="range" value="[1,2)"/></attributes>
  <artifact type="bundle" name="shop.web" version="\${range}">
    <property name="header:Bundle-Name" value="Café"/>
  </artifact>
</plan>
`,
    read: (file) => parsePlan(readFileSync(file), 'sample'),
  },
  'shop.properties': {
    clean: '# Prices\ntitle = Café\nport: 8080\nlist=one,\\\n  two\nsign=\\u20ac\n',
    read: (file) => parseProperties(readFileSync(file)),
  },
  'package.json': {
    clean: `{
  "name": "café",
  "version": "1.0.0",
  "scripts": { "start": "node server.js" },
  "dmStudio": { "web": true, "contextPath": "/shop" }
}
`,
    read: (file) => readPackageJson(path.dirname(file), context),
  },
  'web.xml': {
    clean: `${DECLARATION}
<web-app version="4.0">
  <welcome-file-list><welcome-file>café.html</welcome-file></welcome-file-list>
  <mime-mapping><extension>tea</extension><mime-type>text/tea</mime-type></mime-mapping>
  <error-page><error-code>404</error-code><location>/gone.html</location></error-page>
  <security-constraint>
    <web-resource-collection><url-pattern>/staff/*</url-pattern></web-resource-collection>
    <auth-constraint><role-name>staff</role-name></auth-constraint>
  </security-constraint>
</web-app>
`,
    read: (file) => readWebXml(new FolderContents(path.dirname(file), context), context, 'web.xml'),
  },
  'tomcat-users.xml': {
    clean: `${DECLARATION}
<tomcat-users>
  <group groupname="all" roles="staff"/>
  <user username="admin" password="café" roles="admin, staff" groups="all"/>
</tomcat-users>
`,
    read: (file) => readUsers(file, refuse),
  },
  ...Object.fromEntries([
    config(
      'servletContainer',
      '"servletContainer": { "configDir": "café", "connectors": [{ "port": 8081, "enabled": true }] }',
    ),
    config('deployer', '"deployer": { "pickupDir": "café", "deploymentTimeoutSeconds": 20 }'),
    config(
      'repository',
      '"repositories": { "own": { "searchPattern": "café/{bundle}" } },\n  "repositoryChain": ["own"]',
    ),
    config(
      'serviceability',
      '"logs": { "directory": "café" },\n  "trace": { "global": { "levels": { "*": "warn" } } }',
    ),
    config('management', '"jolokia": { "port": 9876 }'),
    config('osgi', '"osgiConsole": { "enabled": false, "port": 2402 }'),
    config('io', '"io": { "workDirectory": "café" }'),
  ]),
};
