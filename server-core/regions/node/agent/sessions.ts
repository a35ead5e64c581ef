/** Gives express-session the core's store if the app names none, and adds `jvmRoute` to its cookie. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import Module from 'node:module';
import net from 'node:net';
import { createBirpc, type BirpcReturn } from 'birpc';
import type { SessionFunctions } from '../../../api/sessions';
import { jsonLinesOver } from '../../json-lines';
import type { SessionSettings } from './protocol';

const EXPRESS_SESSION = /[\\/]node_modules[\\/]express-session[\\/]index\.js$/;
/** The life of a session whose cookie lasts until the browser closes. */
const DEFAULT_LIFE_MS = 24 * 60 * 60_000;

type Callback = (error: unknown, value?: unknown) => void;
type Load = (this: Module, file: string) => void;
/** For a WebSocket's handshake, apps pass `{}` as the response. */
type Middleware = (request: IncomingMessage, response: Partial<ServerResponse>, next: Callback) => void;

interface Session {
  readonly cookie?: { readonly expires?: Date | string | null };
}

interface ExpressSession {
  (options?: { store?: object; name?: string; key?: string }): Middleware;
  readonly Store: new () => object;
}

export function provideSessions(settings: SessionSettings): void {
  const adapt = (original: ExpressSession): ExpressSession => adapted(original, settings);
  // This global is for an app bundled into one file, where express-session is not loaded by name.
  Object.defineProperty(globalThis, 'dmStudio', {
    value: { sessions: adapt },
    configurable: true,
    writable: true,
  });
  let { load } = Module.prototype as Module & { load: Load };
  const loadAndAdapt: Load = function (file) {
    load.call(this, file);
    this.exports = adapt(this.exports as ExpressSession);
  };
  // A getter, since a wrapper around every load would show in the app's stack traces.
  Object.defineProperty(Module.prototype, 'load', {
    get(this: Module): Load {
      return EXPRESS_SESSION.test(this.id) ? loadAndAdapt : load;
    },
    set: (replacement: Load) => (load = replacement),
  });
}

const adaptations = new WeakSet<ExpressSession>();

function adapted(original: ExpressSession, settings: SessionSettings): ExpressSession {
  if (adaptations.has(original)) return original;
  const session = (options: Parameters<ExpressSession>[0] = {}): Middleware => {
    if (options.store) return original(options);
    const middleware = original({
      ...options,
      store: Object.assign(new original.Store(), storeOn(settings)),
    });
    return settings.jvmRoute
      ? withRoute(middleware, options.name ?? options.key ?? 'connect.sid', settings.jvmRoute)
      : middleware;
  };
  const adaptation: ExpressSession = Object.assign(session, original);
  adaptations.add(adaptation);
  return adaptation;
}

function storeOn({ socketPath, application }: SessionSettings): object {
  const socket = net.connect(socketPath).unref();
  const core: BirpcReturn<SessionFunctions> = createBirpc<SessionFunctions>({}, jsonLinesOver(socket));
  socket.once('close', () => core.$close());
  const lifeOf = ({ cookie }: Session): number =>
    cookie?.expires ? new Date(cookie.expires).getTime() - Date.now() : DEFAULT_LIFE_MS;
  const answer = (result: Promise<unknown>, callback?: Callback): void =>
    // On a later tick, so that an error in the callback is not taken for the store's.
    void result.then(
      (value) => callback && process.nextTick(callback, null, value),
      (error: unknown) => callback && process.nextTick(callback, error),
    );
  return {
    get: (id: string, callback: Callback) =>
      answer(
        core.loadSession(application, id).then((data) => (data ? (JSON.parse(data) as unknown) : null)),
        callback,
      ),
    set: (id: string, session: Session, callback?: Callback) =>
      answer(core.saveSession(application, id, JSON.stringify(session), lifeOf(session)), callback),
    touch: (id: string, session: Session, callback?: Callback) =>
      answer(core.touchSession(application, id, lifeOf(session)), callback),
    destroy: (id: string, callback?: Callback) =>
      answer(core.saveSession(application, id, '', DEFAULT_LIFE_MS), callback),
  };
}

/** A load balancer reads all after the first dot as the route, so the signature's dot is escaped. */
function withRoute(middleware: Middleware, name: string, route: string): Middleware {
  const toClient = (cookie: string): string =>
    cookie.startsWith(`${name}=s%3A`) && !/^[^;]*%2E/.test(cookie)
      ? cookie.replace(/=([^;]*)/, (_whole, value: string) => `=${value.replaceAll('.', '%2E')}.${route}`)
      : cookie;
  const fromClient = (cookie: string): string =>
    cookie.trimStart().startsWith(`${name}=`) && cookie.includes('%2E')
      ? cookie.replace(/\.[\w-]*$/, '')
      : cookie;
  return (request, response, next) => {
    const { headers } = request;
    headers.cookie &&= headers.cookie.split(';').map(fromClient).join(';');
    const setHeader = response.setHeader?.bind(response);
    if (setHeader)
      response.setHeader = (header, value) =>
        setHeader(header, /^set-cookie$/i.test(header) ? [value].flat().map(String).map(toClient) : value);
    middleware(request, response, next);
  };
}
