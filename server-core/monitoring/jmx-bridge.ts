import { failure } from '../api/failure';
import type { MBeanServer } from '../management/mbeans/mbean-server';
import { DELEGATE } from '../management/mbeans/notifications';
import { evidenceOf, isFault } from '../regions/jvm/faults';
import type { Jvm } from '../regions/jvm/jvm';
import type { JvmProcess } from '../regions/jvm/jvm-process';

const UPDATE_MS = 250;

/** Mirrors the core's MBeans in the JVM, for clients that speak only JMX. */
export class JmxBridge {
  private readonly opened = new WeakMap<JvmProcess, Promise<string>>();

  constructor(
    private readonly jvm: Jvm,
    private readonly mbeans: MBeanServer,
  ) {
    jvm.beans = {
      describeCoreBean: (name) => mbeans.describe(name),
      readCoreBean: (name, attribute) => mbeans.read(name, attribute),
      writeCoreBean: (name, attribute, value) => mbeans.write(name, attribute, value),
      invokeCoreBean: (name, operation, args) => mbeans.invoke(name, operation, args),
    };
  }

  /** Starts the JVM if it must. The address holds for as long as that runs. */
  async open(signal: AbortSignal): Promise<{ url: string; javaHome: string }> {
    const process = await this.jvm.open({ location: 'JConsole', signal });
    const url = this.opened.get(process) ?? this.mirrorIn(process);
    this.opened.set(process, url);
    url.catch(() => this.opened.delete(process));
    return { url: await url, javaHome: process.java.home };
  }

  private async mirrorIn({ host, gone }: JvmProcess): Promise<string> {
    const { notifications } = this.mbeans;
    let told = notifications.latest;
    const update = (): Promise<void> => {
      const own = new Set([
        DELEGATE,
        ...(this.jvm.process?.state.mbeans ?? []).map(({ objectName }) => objectName),
      ]);
      const events = notifications.after(told);
      told = notifications.latest;
      return host.updateBridge(
        this.mbeans
          .search()
          .map(String)
          .filter((name) => !own.has(name)),
        events,
      );
    };
    await update();
    const url = await host.openBridge().catch((error: unknown) => {
      throw isFault(error) ? failure('SPCN3014E', {}, evidenceOf(error)) : error;
    });
    const timer = setInterval(() => {
      if (notifications.latest > told) update().catch(() => undefined);
    }, UPDATE_MS);
    void gone.then(() => clearInterval(timer));
    return url;
  }
}
