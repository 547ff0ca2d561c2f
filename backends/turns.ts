/** Milliseconds of work between two turns for the page. One slow step on top still leaves it under 50. */
export const SLICE = 20;

/** Gives the page a turn. Timers are slowed to one a second in a hidden tab; messages are not. */
export function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}
