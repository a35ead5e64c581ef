import { signatureOf, type MBeanInfo, type OperationInfo } from '../../api/mbeans';
import { findOperation, MBeanFailure, type MBeanServer } from '../mbeans/mbean-server';
import type { RequestOf } from './requests';

/** Runs an operation, which may be written with its signature, as in `pour(java.lang.String,int)`. */
export function execute(server: MBeanServer, request: RequestOf<'exec'>): Promise<unknown> {
  const args = request.arguments ?? [];
  const choose = (info: MBeanInfo): OperationInfo => chooseOverload(request, info, args.length);
  return server.invokeChosen(request.mbean, args, choose, 'jolokia');
}

/** Jolokia refuses a call that fits several overloads, where `findOperation` takes the first. */
function chooseOverload(
  { mbean, operation }: RequestOf<'exec'>,
  info: MBeanInfo,
  argumentCount: number,
): OperationInfo {
  const [, name = operation, written] = /^([^(]*)\((.*)\)$/s.exec(operation) ?? [];
  const overloads = info.operations.filter((each) => each.name === name);
  // Only a JVM's beans have overloads. The Java types that `list` gives for the others are approximate.
  if (!info.java || overloads.length === 0) return findOperation(mbean, info, name, argumentCount);

  const types = written?.replace(/\s/g, '');
  const fits = (each: OperationInfo): boolean =>
    types === undefined
      ? overloads.length === 1 || each.parameters.length === argumentCount
      : typesOf(each) === types;
  const candidates = overloads.filter(fits);
  const [chosen] = candidates;
  // A bean may list one signature twice, with different return types.
  if (chosen && candidates.every((each) => typesOf(each) === typesOf(chosen))) return chosen;
  const known = overloads.map((each) => `${name}(${typesOf(each)})`).join(', ');
  const problem = types === undefined ? `'${name}' is overloaded.` : `It has no operation '${operation}'.`;
  throw new MBeanFailure('no operation', mbean, `${problem} Name one of these: ${known}.`);
}

function typesOf(operation: OperationInfo): string {
  return signatureOf(operation)?.join() ?? '';
}
