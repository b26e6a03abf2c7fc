// Gives back the heap that some work has grown. An idle thread allocates too little for V8 to do that soon.
// The launcher's flags expose `gc`, so an agent that runs in a terminal does without this.
type Collect = (how: { type: string; execution: string; flavor: string }) => void;

/** Collecting holds up the thread, so it waits for a pause of this length. */
const PAUSE_MS = 15_000;

export class IdleGc {
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly isBusy: () => boolean) {}

  atNextPause(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#collect(), PAUSE_MS);
  }

  /** Starts the wait for a pause anew. */
  postpone(): void {
    this.#timer?.refresh();
  }

  #collect(): void {
    if (this.isBusy()) return this.postpone();
    this.#timer = undefined;
    (globalThis.gc as Collect | undefined)?.({ type: 'major', execution: 'sync', flavor: 'last-resort' });
  }
}
