/**
 * Stands between an engine and `requestAnimationFrame`. While the gate is shut, the engine's loop runs only when it is
 * stepped. So it cannot draw in another entrant's turn, nor take the pause between two turns for the camera's rest.
 */
export class FrameGate {
  #request = window.requestAnimationFrame.bind(window);
  #callbacks = new Map();
  #lastId = 0;

  /** To be made before the engine's code is loaded. */
  constructor() {
    window.requestAnimationFrame = (callback) => {
      this.#callbacks.set(++this.#lastId, callback);
      return this.#lastId;
    };
    window.cancelAnimationFrame = (id) => void this.#callbacks.delete(id);
  }

  /** Resolves at the browser's next animation frame. */
  nextFrame() {
    return new Promise((resolve) => this.#request(resolve));
  }

  /** Runs one tick of the engine's loop. */
  step() {
    const due = [...this.#callbacks.values()];
    this.#callbacks.clear();
    const time = performance.now();
    for (const callback of due) callback(time);
  }

  /** Lets the engine's loop run as in any page, until some work is done. */
  async openFor(work) {
    let isDone = false;
    const tick = () => {
      if (isDone) return;
      this.#request(tick);
      this.step();
    };
    this.#request(tick);
    try {
      return await work();
    } finally {
      isDone = true;
    }
  }
}
