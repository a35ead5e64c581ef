import { NodeRegions, type NodeRegionOptions } from '../../regions/node/node-region';
import type { StartupContext } from './context';

export function setUpNodeRegions(
  { settings, installation, log, resources, changes }: StartupContext,
  { socketFolder, sessionSocket }: Pick<NodeRegionOptions, 'socketFolder' | 'sessionSocket'>,
): NodeRegions {
  const { config, isDebugging } = settings;
  const { deploymentTimeoutSeconds, spareRegion: keepsSpare } = config.deployer.deployer;
  const regions = new NodeRegions({
    agent: installation.regionAgent,
    bundleHost: installation.bundleHost,
    toolWrapper: installation.toolWrapper,
    shellHost: installation.shellHost,
    spareRegion: installation.spareRegion,
    socketFolder,
    startTimeoutSeconds: deploymentTimeoutSeconds,
    stuckSeconds: config.serviceability.deadlock.stuckSeconds,
    opensInspector: isDebugging,
    sessionSocket,
  });
  const { directory, spare } = regions;
  directory.on('change', changes.notify).on('report', (event) => log.as('watchdog').report(event));
  if (keepsSpare) spare.open();
  resources.add(() => spare.close());
  return regions;
}
