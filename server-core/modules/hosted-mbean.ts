import type { HostedMBean, MBeanInfo } from '../api/mbeans';
import type { BundleRegion } from '../regions/node/bundle-region';
import type { MBeanRequest } from '../regions/node/host/protocol';
import { unlessAborted } from '../support/waiting';

/** A region in an endless loop must not hang a listing or a bulk read. Operations have no time limit. */
const ANSWER_SECONDS = 3;

export function hostedMBean(
  region: Pick<BundleRegion, 'name' | 'askMBean'>,
  objectName: string,
): HostedMBean {
  const application = region.name;
  const ask = async (request: MBeanRequest): Promise<unknown> => {
    const reply = await region.askMBean(objectName, request);
    if ('fault' in reply) throw new Error(reply.fault.reason);
    return reply.value;
  };
  const askBriefly = async (request: MBeanRequest): Promise<unknown> => {
    const late = new AbortController();
    const giveUp = (): void =>
      late.abort(new Error(`'${application}' did not answer in ${ANSWER_SECONDS} seconds.`));
    const timer = setTimeout(giveUp, ANSWER_SECONDS * 1000);
    return unlessAborted(ask(request), late.signal).finally(() => clearTimeout(timer));
  };
  return {
    objectName,
    application,
    describe: async () => ({
      ...((await askBriefly({ kind: 'describe' })) as MBeanInfo),
      description: `Registered by ${application}`,
    }),
    read: (name) => askBriefly({ kind: 'read', name }),
    write: (name, value) => askBriefly({ kind: 'write', name, value }),
    invoke: (name, args, signature) => ask({ kind: 'invoke', name, args, signature }),
  };
}
