/** Tells listeners that some component's state has changed, so that no component has to know who listens. */
export class ChangeNotifier {
  private readonly listeners: (() => void)[] = [];

  readonly notify = (): void => {
    for (const listener of this.listeners) listener();
  };

  subscribe(listener: () => void): void {
    this.listeners.push(listener);
  }
}
