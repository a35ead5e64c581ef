import { reasonOf, type Outcome } from '../../server-core/api/failure';
import { message } from '../../server-core/api/message';
import type { Follower, Update } from '../../server-core/api/server-state';
import type { Backend } from './backend';

/** Built from parts, because fetch refuses an address that was opened with a password in it. */
const apiUrl = (path: string): URL => new URL(`api/${path}`, location.origin + location.pathname);

export function browserBackend(): Backend {
  const uploaded = new Map<string, File>();
  let follower: Follower | undefined;
  let updates: EventSource | undefined;
  const call: Backend['call'] = (method, params) =>
    send(method, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(params),
    });

  return {
    call,
    onCommand: () => undefined,
    onUpdate: (listener) => (follower = listener),
    connect(onProblem) {
      updates?.close();
      // An EventSource reconnects by itself, and each connection starts with a snapshot.
      updates = new EventSource(apiUrl('updates'));
      updates.onmessage = ({ data }: MessageEvent<string>) => follower?.(JSON.parse(data) as Update);
      updates.onerror = () => onProblem(message('SPCN3002E', {}));
      return Promise.resolve();
    },
    pick: (_kind, _buttonLabel, isSingle) => pickFiles(!isSingle),
    pathOf: async (item) => (typeof item === 'string' ? { ok: true, value: item } : upload('stage', item)),
    async deploy(item, replace) {
      if (typeof item === 'string') return call('deploy', { path: item, replace });
      uploaded.set(item.name, item);
      return upload('upload', item, replace);
    },
    deployableOf: (source) => (source.kind === 'path' ? source.path : uploaded.get(source.fileName)),
    reachable: () => location.origin,
  };
}

async function upload<Value>(way: 'upload' | 'stage', file: File, replace = false): Promise<Outcome<Value>> {
  if (!(await isReadable(file))) return { ok: false, problem: message('SPDE3010E', { name: file.name }) };
  const query = new URLSearchParams({ fileName: file.name, replace: String(replace) });
  return send(`${way}?${query.toString()}`, { method: 'PUT', body: file });
}

async function send<Value>(path: string, request: RequestInit): Promise<Outcome<Value>> {
  try {
    const response = await fetch(apiUrl(path), request);
    if (!response.headers.get('Content-Type')?.includes('json')) throw new Error(await response.text());
    return (await response.json()) as Outcome<Value>;
  } catch (error) {
    return { ok: false, problem: message('SPCN3002E', {}, { reason: reasonOf(error) }) };
  }
}

/** A dropped folder looks like a file until it is read. */
async function isReadable(file: File): Promise<boolean> {
  try {
    const reader = file.stream().getReader();
    await reader.read();
    await reader.cancel();
    return true;
  } catch {
    return false;
  }
}

function pickFiles(multiple: boolean): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve(Array.from(input.files ?? []));
    input.click();
  });
}
