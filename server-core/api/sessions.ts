/** The core's store, as regions reach it. A session is ended by saving it empty, so that other nodes hear of that. */
export interface SessionFunctions {
  readonly loadSession: (application: string, id: string) => Promise<string | undefined>;
  readonly saveSession: (application: string, id: string, data: string, lifeMs: number) => Promise<void>;
  readonly touchSession: (application: string, id: string, lifeMs: number) => Promise<void>;
}
