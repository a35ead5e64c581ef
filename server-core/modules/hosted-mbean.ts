import type { HostedMBean, MBeanInfo, ValueForm } from '../api/mbeans';
import type { MBeanReply, MBeanRequest } from '../regions/node/host/protocol';
import { withTimeout } from '../support/waiting';

/** A region in an endless loop must not hang a listing or a bulk read. Operations have no time limit. */
const ANSWER_SECONDS = 3;

/** A Node region or a JVM. Only a JVM's values have more than one form. */
export interface MBeanHost {
  readonly name: string;
  askMBean(objectName: string, request: MBeanRequest, form?: ValueForm): Promise<MBeanReply>;
}

export function hostedMBean(region: MBeanHost, objectName: string): HostedMBean {
  const application = region.name;
  const ask = async (request: MBeanRequest, form?: ValueForm): Promise<unknown> => {
    const reply = await region.askMBean(objectName, request, form);
    if ('fault' in reply) throw new Error(reply.fault.reason);
    return reply.value;
  };
  const ifLate = `'${application}' did not answer in ${ANSWER_SECONDS} seconds.`;
  const askBriefly = (request: MBeanRequest, form?: ValueForm): Promise<unknown> =>
    withTimeout(ask(request, form), ANSWER_SECONDS * 1000, ifLate);
  return {
    objectName,
    application,
    describe: async () => ({
      ...((await askBriefly({ kind: 'describe' })) as MBeanInfo),
      description: `Registered by ${application}`,
    }),
    read: (name, form) => askBriefly({ kind: 'read', name }, form),
    write: (name, value) => askBriefly({ kind: 'write', name, value }),
    invoke: (name, args, signature, form) => ask({ kind: 'invoke', name, args, signature }, form),
  };
}
