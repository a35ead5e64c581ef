import { signatureOf, type OperationInfo } from '../../api/mbeans';
import { MBeanFailure, type MBeanServer } from '../mbeans/mbean-server';
import type { RequestOf } from './requests';

/** Runs an operation, which may be written with its signature, as in `pour(java.lang.String,int)`. */
export async function execute(server: MBeanServer, request: RequestOf<'exec'>): Promise<unknown> {
  const { mbean, operation } = request;
  const args = request.arguments ?? [];
  const [, name = operation, written] = /^([^(]*)\((.*)\)$/s.exec(operation) ?? [];
  const { java, operations } = await server.describe(mbean);
  const overloads = operations.filter((each) => each.name === name);
  // Only a JVM's beans have overloads. The Java types that `list` gives for the others are approximate.
  if (!java || overloads.length === 0) return server.invoke(mbean, name, args);

  const types = written?.replace(/\s/g, '');
  const fits = (each: OperationInfo): boolean =>
    types === undefined
      ? overloads.length === 1 || each.parameters.length === args.length
      : typesOf(each) === types;
  const candidates = overloads.filter(fits);
  const [chosen] = candidates;
  // A bean may list one signature twice, with different return types.
  if (chosen && candidates.every((each) => typesOf(each) === typesOf(chosen)))
    return server.invoke(mbean, name, args, signatureOf(chosen), 'jolokia');
  const known = overloads.map((each) => `${name}(${typesOf(each)})`).join(', ');
  const problem = types === undefined ? `'${name}' is overloaded.` : `It has no operation '${operation}'.`;
  throw new MBeanFailure('no operation', mbean, `${problem} Name one of these: ${known}.`);
}

function typesOf(operation: OperationInfo): string {
  return signatureOf(operation)?.join() ?? '';
}
