import type { MBean, MBeanEvent, MBeanNotification } from '../../api/mbeans';

export const DELEGATE = 'JMImplementation:type=MBeanServerDelegate';

const KEPT = 1000;

/** The latest notifications. Each reader tracks its own position, so one that goes away needs no clean-up. */
export class Notifications {
  latest = 0;
  private kept: MBeanNotification[] = [];
  private known = new Map<string, MBean['announced']>();

  add(event: MBeanEvent): void {
    this.kept.push({ ...event, sequenceNumber: ++this.latest, timeStamp: Date.now() });
    if (this.kept.length >= 2 * KEPT) this.kept = this.kept.slice(-KEPT);
  }

  after(sequenceNumber: number): MBeanNotification[] {
    return this.kept.slice(-KEPT).filter((each) => each.sequenceNumber > sequenceNumber);
  }

  /** Announces how the beans differ from those of the last call. */
  compare(beans: readonly MBean[]): void {
    const before = this.known;
    this.known = new Map(beans.map(({ objectName, announced }) => [objectName, announced]));
    const announce = (change: string, mbeanName: string): void =>
      this.add({
        source: DELEGATE,
        type: `JMX.mbean.${change}`,
        message: mbeanName,
        userData: { mbeanName },
      });
    for (const name of before.keys()) if (!this.known.has(name)) announce('unregistered', name);
    for (const [source, attributes] of this.known) {
      if (!before.has(source)) announce('registered', source);
      for (const [attributeName, oldValue] of Object.entries(before.get(source) ?? {})) {
        const newValue = attributes?.[attributeName];
        if (newValue === oldValue) continue;
        const message = `${attributeName} is now ${String(newValue)}.`;
        this.add({
          source,
          type: 'jmx.attribute.change',
          message,
          userData: { attributeName, oldValue, newValue },
        });
      }
    }
  }
}
