import { isPlausible, timeOf, wallTime } from "../timing";
import { GL } from "./enums";
import type { GlOwner } from "./state";
import { fence, poll } from "./waiting";

export interface TimerQueries {
  TIME_ELAPSED_EXT: GLenum;
  GPU_DISJOINT_EXT: GLenum;
}

/** Times work by timer queries, or by the wall clock where there are none to be trusted. */
export class GlTimer {
  private trustsQueries = true;
  /** When the work that was last timed by the wall clock is done. */
  private lastDone = Promise.resolve(0);
  private readonly idle: WebGLQuery[] = [];
  /** How often the GPU's clock has been disturbed. Asking clears the flag, and it spoils every query under way. */
  private disturbances = 0;

  constructor(private readonly owner: GlOwner) {}

  time(record: () => void): Promise<number | null> {
    const { gl, extensions } = this.owner;
    const start = performance.now();
    if (!extensions.timerQueries || !this.trustsQueries) {
      record();
      // Not a fence of its own: where one thread runs the commands and answers, both are seen at the same moment.
      const queueFree = this.lastDone;
      this.lastDone = timeOf(fence(this.owner));
      gl.flush();
      return wallTime(start, queueFree, this.lastDone);
    }
    const query = this.idle.pop() ?? this.createQuery();
    gl.beginQuery(extensions.timerQueries.TIME_ELAPSED_EXT, query);
    try {
      record();
    } catch (error) {
      this.idle.push(query);
      throw error;
    } finally {
      gl.endQuery(extensions.timerQueries.TIME_ELAPSED_EXT);
    }
    gl.flush();
    return this.read(query, extensions.timerQueries, start);
  }

  private async read(query: WebGLQuery, { GPU_DISJOINT_EXT }: TimerQueries, start: number): Promise<number | null> {
    const { gl } = this.owner;
    const { disturbances } = this;
    if (!(await poll(this.owner, () => gl.getQueryParameter(query, GL.QUERY_RESULT_AVAILABLE) as boolean))) return null;
    const milliseconds = (gl.getQueryParameter(query, GL.QUERY_RESULT) as number) / 1e6;
    this.idle.push(query);
    if (gl.getParameter(GPU_DISJOINT_EXT)) this.disturbances++;
    if (this.disturbances !== disturbances) return null;
    // Some drivers offer the query and always answer 0.
    this.trustsQueries &&= milliseconds > 0 && isPlausible(milliseconds, start);
    return this.trustsQueries ? milliseconds : null;
  }

  private createQuery(): WebGLQuery {
    const { gl, ledger } = this.owner;
    const query = gl.createQuery();
    ledger.hold(() => gl.deleteQuery(query));
    return query;
  }
}
