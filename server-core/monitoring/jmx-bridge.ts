import { failure } from '../api/failure';
import type { MBeanServer } from '../management/mbeans/mbean-server';
import { DELEGATE } from '../management/mbeans/notifications';
import { evidenceOf, isFault } from '../regions/jvm/faults';
import type { Jvm } from '../regions/jvm/jvm';
import type { JvmProcess } from '../regions/jvm/jvm-process';

const UPDATE_MS = 250;

/** Mirrors the core's MBeans in the JVM, for clients that speak only JMX. */
export class JmxBridge {
  private readonly urls = new WeakMap<JvmProcess, Promise<string>>();

  constructor(
    private readonly jvm: Pick<Jvm, 'open' | 'process' | 'launcher'>,
    private readonly mbeans: MBeanServer,
  ) {
    jvm.launcher.beans = {
      describeCoreBean: (name) => mbeans.describe(name),
      readCoreBean: (name, attribute) => mbeans.read(name, attribute),
      writeCoreBean: (name, attribute, value) => mbeans.write(name, attribute, value),
      invokeCoreBean: (name, operation, args, signature) =>
        mbeans.invoke(name, operation, args, signature ?? undefined),
    };
  }

  /** Starts the JVM if it is not running. The URL is valid until that JVM ends. */
  async open(signal: AbortSignal): Promise<{ url: string; javaHome: string }> {
    const { process } = await this.jvm.open({ location: 'JConsole', signal });
    const url = this.urls.get(process) ?? this.mirrorIn(process);
    this.urls.set(process, url);
    url.catch(() => this.urls.delete(process));
    return { url: await url, javaHome: process.java.home };
  }

  private async mirrorIn({ host, gone }: JvmProcess): Promise<string> {
    const { notifications } = this.mbeans;
    let lastSent = notifications.latest;
    const update = (): Promise<void> => {
      const alreadyInJvm = new Set([
        DELEGATE,
        ...(this.jvm.process?.state.mbeans ?? []).map(({ objectName }) => objectName),
      ]);
      const events = notifications.after(lastSent);
      lastSent = notifications.latest;
      return host.updateBridge(
        this.mbeans
          .search()
          .map(String)
          .filter((name) => !alreadyInJvm.has(name)),
        events,
      );
    };
    await update();
    const url = await host.openBridge().catch((error: unknown) => {
      throw isFault(error) ? failure('SPCN3014E', {}, evidenceOf(error)) : error;
    });
    const timer = setInterval(() => {
      if (notifications.latest > lastSent) update().catch(() => undefined);
    }, UPDATE_MS);
    void gone.then(() => clearInterval(timer));
    return url;
  }
}
