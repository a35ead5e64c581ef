import { inFolder, type Files } from './files';

type Headers = Record<string, string>;

/** `identity` is `name@version`, and the name may carry directives. */
export function manifestText(identity: string, headers: Headers = {}) {
  const [name, version = '1.0.0'] = identity.split('@');
  const all = {
    'Bundle-ManifestVersion': '2',
    'Bundle-SymbolicName': name,
    'Bundle-Version': version,
    ...headers,
  };
  return Object.entries(all)
    .map(([header, value]) => `${header}: ${value}\r\n`)
    .join('');
}

export function bundleFiles(identity: string, headers: Headers = {}, files: Files = {}): Files {
  return { 'META-INF/MANIFEST.MF': manifestText(identity, headers), ...files };
}

/** A Node bundle that exports one package at its own version. `source` is the package's module. */
export function exporting(identity: string, name: string, source: string, headers: Headers = {}): Files {
  const exported = { 'Export-Package': `${name};version=${identity.split('@')[1] ?? '1.0.0'}`, ...headers };
  return bundleFiles(identity, exported, { [`${name.replaceAll('.', '/')}/index.js`]: source });
}

/** A Node bundle whose activator runs `start`, and `stop` if given, with `context` in scope. */
export function activating(identity: string, start: string, headers: Headers = {}, stop = ''): Files {
  const source = `exports.start = async (context) => { ${start} };\nexports.stop = async (context) => { ${stop} };`;
  return bundleFiles(
    identity,
    { 'Bundle-Activator': 'activator.js', ...headers },
    { 'activator.js': source },
  );
}

/** Answers each request at `/<name>` with the value of `expression`, or with what that throws. */
export function serving(identity: string, expression: string, headers: Headers = {}, before = ''): Files {
  const handler = `async (request, response) => {
    try { response.end(String(await (${expression}))); } catch (error) { response.writeHead(500).end(error.message); }
  }`;
  return activating(identity, `${before}; context.serve(${handler});`, {
    'Web-ContextPath': `/${identity.split('@')[0]}`,
    ...headers,
  });
}

/** Members are unpacked, in folders named for their place. */
export function parFiles(identity: string, ...members: Files[]): Files {
  const [name, version = '1.0.0'] = identity.split('@');
  return Object.assign(
    { 'META-INF/MANIFEST.MF': `Application-SymbolicName: ${name}\nApplication-Version: ${version}\n` },
    ...members.map((member, index) => inFolder(`member-${index}`, member)),
  );
}

export function planText(attributes: string, ...children: string[]) {
  return `<plan xmlns="http://www.springsource.org/schema/dm-server/plan" ${attributes}>\n${children.join('\n')}\n</plan>\n`;
}
