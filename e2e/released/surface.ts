/**
 * The names that commit fbf83f6 released. A later release adds its own; none is changed or taken away.
 * Each string is a list of names, separated by white space.
 */

const reporting = '--home <dir> --configDir <dir> --json';
const settings = '--env <variable> --unset <name> --memory <size>';

/** Every command also takes --help. */
export const commands = {
  'start [name] [version]': `${reporting} --clean --debug [port] --suspend --jmxport <port>
    --keystore <file> --keystorePassword <password>`,
  'stop [name] [version]': `${reporting} --immediate --port <port>`,
  'init [dir]': '--home <dir>',
  'deploy <artifact...>': `${reporting} ${settings} --replace --watch --farm --retry`,
  'undeploy <name> [version]': `${reporting} -y --yes`,
  'restart <name> [version]': reporting,
  'rollback <name> [version]': `${reporting} --to <number>`,
  'revisions <name> [version]': reporting,
  'refresh <name> <module> [version]': reporting,
  'watch <name> [version]': `${reporting} --off`,
  'configure <name> [version]': `${reporting} ${settings}`,
  list: `${reporting} --all`,
  nodes: reporting,
  'hash-password': '',
  dump: reporting,
  'trace [pattern] [level]': reporting,
  'explain <code>': reporting,
  'resolve <artifact...>': `${reporting} --repository <pattern> --each`,
  'new <kind> <dir>': reporting,
  'pack <dir>': `${reporting} --output <file>`,
  'fetch <artifact...>': reporting,
  jconsole: `${reporting} --url`,
  'prepare-java': '--into <dir>',
};

export const withOneDash = {
  start: `-home home -configDir config -json -clean -debug -debug=8001 -suspend -jmxport 9876
    -keystore key -keystorePassword secret`,
  stop: '-home home -configDir config -json -immediate -port 9876',
};

const under = (prefix: string, keys: string) => keys.replace(/\S+/g, (key) => `${prefix}.${key}`);

const identity = 'name version type';
const application = `${identity} state origin contextPath hostName deployedAt isWatched source.kind source.path
  ${under('modules[]', identity)} ${under('revisions[]', `${identity} number deployedAt`)} dependants[]`;
const changed = under('application', application);
const problem = under('problem', 'code inserts message cause remedy');

/** `[]` stands for the items of an array. */
export const jsonKeys = {
  list: under(
    '[]',
    `${application} isBuiltIn modules[].title modules[].contextPath revisions[].wasRolledBack
    ${under('dependants[]', identity)} ${under('problem', 'code inserts detail')}
    ${under('warning', 'code inserts reason problems[]')}`,
  ),
  deploy: `artifact deployed ${changed} ${problem}`,
  undeploy: 'undeployed name version',
  'start NAME': changed,
  'stop NAME': changed,
  restart: changed,
  rollback: changed,
  refresh: changed,
  watch: changed,
  'configure, with a change': changed,
  configure: 'memoryLimitMb env.MOOD',
  revisions: under('[]', `${identity} number deployedAt wasRolledBack`),
  stop: 'stopped',
  nodes: under('[]', `id jvmRoute host failures[] ${under('applications[]', 'name version state isFarmed')}`),
  dump: 'name folder time cause files[]',
  trace: under('[]', 'name level'),
  explain: 'code subsystem severity message cause remedy',
  resolve: `artifacts[] resolved problems[] ${under('wires[]', 'requirer namespace name provider')}`,
  'resolve, when there is no wiring': `artifacts[] resolved wires[]
    ${under('problems[]', 'kind subject message fix code')}
    ${under('problems[].chains[][]', 'bundle says')} ${under('problems[].nearMisses[]', 'kind message')}`,
  new: 'kind name folder',
  pack: 'archive',
  fetch: `artifact path ${problem} problem.reason`,
  jconsole: 'url',
  'a command that fails': problem,
};

/** Each method is a POST to /admin/api/NAME. A parameter with `?` may be left out. */
export const methods = {
  getServer: '',
  getServerFacts: '',
  reopenConnector: 'index port',
  listNodes: '',
  shutdown: 'immediate?',
  runConsole: 'line',
  readConfigFile: 'name',
  checkConfigFile: 'name text',
  saveConfigFile: 'name text basedOn',
  listApplications: 'all?',
  listExamples: '',
  deploy: 'path replace? settings? settings.memoryLimitMb? settings.env? watch? retry?',
  deployToFarm: 'path',
  undeploy: 'name version?',
  getApplication: 'name version?',
  startApplication: 'name version?',
  stopApplication: 'name version?',
  restartApplication: 'name version?',
  rollback: 'name version? revision?',
  refresh: 'name version? module',
  watch: 'name version? isWatched',
  getSettings: 'name version?',
  configure: 'name version? settings settings.memoryLimitMb? settings.env?',
  dismissDeployment: 'id',
  listDeployments: '',
  check: 'paths',
  readSamples: 'name version?',
  listBundles: '',
  listServices: '',
  listRepository: '',
  getRepositoryOverview: '',
  describeRepositoryItem: 'path',
  searchRepository: 'by text',
  addToRepository: 'path',
  fetchToRepository: 'artifact',
  removeFromRepository: 'path',
  addRepository: 'folder?',
  listLogFiles: '',
  readLogFile: 'path cursor? tailBytes?',
  listLoggers: '',
  setTraceLevel: 'pattern level',
  takeDump: '',
  listDumps: '',
  readDump: 'name file',
  openDump: 'path',
  exportDump: 'name',
  deleteDump: 'name',
  openJmxBridge: '',
  listMBeans: 'pattern?',
  describeMBean: 'objectName',
  writeMBean: 'objectName attribute value',
  readNotifications: 'after?',
  readMBean: 'objectName',
  invokeMBean: 'objectName operation args?',
};

const artifact = 'Type Name Version State Properties';
const deployed = `${artifact} Revision ContextPaths Modules Dependents
  start() stop() restart() refresh() rollback() uninstall()`;
const repository = 'Directory ArtifactCount Artifacts forceCheck()';
const logger = 'Level Level= reset()';
const region = 'Name Version Pid MemoryBytes CpuSeconds Stuck InspectorUrl stack()';

/** A name with no domain follows `com.springsource.server:type=`. An attribute with `=` can be written. */
export const mbeans = {
  'JMImplementation:type=MBeanServerDelegate': 'ImplementationName ImplementationVersion',
  Deployer: 'deploy(uri) undeploy(name,version) refresh(uri,symbolicName) refreshBundle(name,version)',
  Shutdown: 'shutdown() immediateShutdown()',
  KernelStatus: 'Status Home Pid UptimeSeconds MemoryBytes InspectorUrl',
  RecoveryMonitor: 'RecoveryComplete',
  Dumps: 'Directory Dumps create() read(name,file) delete(name)',
  Trace: 'Levels setLevel(pattern,level) resetLevel(pattern)',
  'Model,artifact-type=node,name=shop,version=1.0.0': deployed,
  'Model,artifact-type=war,name=docs.war,version=0': deployed,
  'Model,artifact-type=par,name=market,version=1.0.0': `${deployed} Scoped Atomic`,
  'Model,artifact-type=bundle,name=market-1-till,version=1.0.0': `${artifact} Exports Wires refresh()`,
  'Model,artifact-type=bundle,name=money,version=1.0.0': `${artifact} Exports Wires`,
  'Region,name=shop,pid=PID': region,
  'Region,name=market,pid=PID': region,
  'Connector,name=http-PORT': 'Port Open Url ConnectionCount QueuedCount RequestCount',
  'Repository,name=bundles-ext': repository,
  'Repository,name=bundles-subsystems': repository,
  'Repository,name=bundles-usr': repository,
  'Repository,name=libraries-ext': repository,
  'Repository,name=libraries-usr': repository,
  'Logger,name="\\*"': logger,
  'Logger,name=com.springsource.server.console': logger,
  'Logger,name=com.springsource.server.container': logger,
  'Logger,name=com.springsource.server.fs-watcher': logger,
  'Logger,name=com.springsource.server.jmx': logger,
  'Logger,name=com.springsource.server.main': logger,
};
