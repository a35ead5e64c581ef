/**
 * How regions reach the server's session store. A session is ended by saving it empty, so that other nodes
 * learn of the end.
 */
export interface SessionFunctions {
  readonly loadSession: (application: string, id: string) => Promise<string | undefined>;
  readonly saveSession: (application: string, id: string, data: string, lifeMs: number) => Promise<void>;
  readonly touchSession: (application: string, id: string, lifeMs: number) => Promise<void>;
}
