import pLimit from 'p-limit';
import type { Configuration } from '../../artifacts/modular/model';
import { findShadowedKeys } from '../../artifacts/modular/properties';
import { isFault } from '../../regions/jvm/faults';
import type { JvmProcess } from '../../regions/jvm/jvm-process';
import type { JavaConfiguration } from '../../regions/jvm/protocol';
import type { ServiceBroker } from '../service-broker';

/** Gives one JVM's Configuration Admin the deployed configurations, for as long as that JVM runs. */
export class ConfigurationFeed {
  private readonly inTurn = pLimit(1);
  private lastSent?: string;

  constructor(
    private readonly process: JvmProcess,
    private readonly broker: ServiceBroker,
  ) {
    // A start that needs the configurations calls `flush` itself, and reports a failure.
    const onChange = (): void => void this.flush().catch(() => undefined);
    broker.on('change', onChange);
    void process.gone.then(() => broker.off('change', onChange));
  }

  /** Settles once the JVM has the configurations as they now are. */
  flush(): Promise<void> {
    return this.inTurn(async () => {
      const configurations = this.broker.sharedConfigurations.map(forJava);
      const json = JSON.stringify(configurations);
      if (json === this.lastSent) return;
      this.lastSent = undefined;
      // The applications in a JVM that has ended hear of that, and the others need not.
      await this.process.host.configure(configurations).catch((error: unknown) => {
        if (isFault(error)) throw error;
      });
      this.lastSent = json;
    });
  }
}

/** As in Virgo, the keys `service.pid` and `service.factoryPid` count for more than the file's name. */
function forJava({ pid: artifact, factoryPid: fromName, values: written }: Configuration): JavaConfiguration {
  const { 'service.pid': pid, 'service.factoryPid': factoryPid, ...others } = written;
  const refused = new Set(['', ...findShadowedKeys(others)]);
  const values = Object.fromEntries(Object.entries(others).filter(([key]) => !refused.has(key)));
  const own = fromName === undefined ? artifact : artifact.slice(fromName.length + 1);
  return { artifact, pid: pid?.trim() || own, factoryPid: factoryPid?.trim() || fromName, values };
}
