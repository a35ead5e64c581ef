import type { Act, ServerMethods } from '../../api/contract';
import { actThrough, type ServerApi } from '../../api/server-api';
import type { ApiFactory, ClientName } from '../../api-handlers/create-api';

/**
 * The server's only forward reference. The MBeans, the console and the admin page act through the API, while
 * the API lists the MBeans, runs console commands and undeploys the pages. So those three are built first,
 * with this stand-in, and the API is bound to it before any port opens.
 */
export class DeferredApi {
  private factory?: ApiFactory;

  bind(factory: ApiFactory): void {
    this.factory = factory;
  }

  /** Throws until the API is bound. */
  apiFor(client: ClientName): ServerApi {
    if (!this.factory) throw new Error(`The '${client}' client used the API before it was built.`);
    return this.factory(client);
  }

  /** May be called before the API is bound, since the result looks the API up at each call. */
  actAs(client: ClientName): Act<ServerMethods> {
    return (method, params) => actThrough(this.apiFor(client))(method, params);
  }
}
