import workerUrl from "worker:./ifc.worker.ts";
import { Component } from "../../component/component";
import { component } from "../../component/registry";
import type { SceneObject } from "../../objects/scene-object";
import type { PropertyTable } from "../../query/property-table";
import { leaveMap } from "./shared-map";
import { type Thread, startThread } from "../../../backends/thread";
import type { Georeference, IfcService, Reply, Request, TableScope } from "./types";

/**
 * The worker that holds an open file. It outlasts the load, to answer for properties, and it is a component so that
 * it ends when its model is cleared or destroyed.
 */
@component("IFCSession")
export class IfcSession extends Component {
  declare schema: string | undefined;
  /** Null if the file has none, or it is not to be used. */
  declare georeference: Georeference | null | undefined;
  /** What has moved the model's shapes to line up with another model, if anything. */
  declare alignment: Float64Array | null | undefined;
  /** The line in the file that each object stands for. */
  declare lines: WeakMap<SceneObject, number>;
  declare private thread: Thread | undefined;
  declare private waiting: Map<number, (reply: Omit<Reply, "id">) => void>;
  declare private tables: Partial<Record<TableScope, Promise<PropertyTable>>>;
  declare private requestCount: number;
  /** Why it answers no more. */
  declare private failure: string | undefined;

  override init(cfg: object): void {
    super.init(cfg);
    this._isPart = true;
    this.lines = new WeakMap();
    this.waiting = new Map();
    this.tables = {};
    this.requestCount = 0;
  }

  call<Method extends keyof IfcService>(
    method: Method,
    ...[argument]: Parameters<IfcService[Method]>
  ): Promise<Awaited<ReturnType<IfcService[Method]>>> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw new Error(this.failure);
      const request: Request = { id: this.requestCount++, method, argument };
      const thread = (this.thread ??= this.start());
      this.waiting.set(request.id, ({ result, error }) =>
        error ? reject(new Error(error)) : resolve(result as never),
      );
      thread.setBusy(true);
      thread.post(request);
    });
  }

  /** The properties of all objects. The worker reads them when they are first asked for. */
  table(scope: TableScope): Promise<PropertyTable> {
    return (this.tables[scope] ??= this.call("table", scope));
  }

  /** Ends the worker early. The session stays, for its model's place on the map. */
  close(): void {
    this.stop("The IFC file has been closed");
  }

  /** @internal */
  override _dispose(): void {
    this.schema = undefined;
    this.tables = {};
    leaveMap(this);
    this.stop("The IFC model has been cleared or destroyed");
  }

  private start(): Thread {
    const answer = (reply: Reply): void => {
      this.waiting.get(reply.id)?.(reply);
      this.waiting.delete(reply.id);
      this.thread?.setBusy(this.waiting.size > 0);
    };
    return startThread(workerUrl, answer, (cause) => {
      const advice = "serve all of the package's dist folder, and let the content security policy allow its workers";
      this.stop(`the IFC reader ${workerUrl} ${cause ? `failed (${cause})` : `could not be started; ${advice}`}`);
    });
  }

  private stop(error: string): void {
    this.failure ??= error;
    this.thread?.end();
    this.thread = undefined;
    for (const settle of this.waiting.values()) settle({ error });
    this.waiting.clear();
  }
}
