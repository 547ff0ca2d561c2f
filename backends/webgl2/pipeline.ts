import type { Pipeline, RenderPipelineDescriptor } from "../device";
import type { Ledger } from "../ledger";
import type { Program, Programs } from "./programs";
import type { VertexLayout } from "./vertex-arrays";

/** A share in a program, and the state to draw with. */
export class GlPipeline implements Pipeline {
  private program: Program | null = null;
  private reported = false;

  constructor(
    private readonly ledger: Ledger,
    private readonly programs: Programs,
    readonly descriptor: RenderPipelineDescriptor,
    readonly vertexLayout: VertexLayout,
  ) {
    if (ledger.alive) ledger.counters.pipelines++;
  }

  get ready(): boolean {
    return this.program?.linked ?? false;
  }

  async prepare(): Promise<void> {
    await this.ledger.whileAlive(async () => {
      const program = this.acquire();
      await program.finishWithoutBlocking();
      if (program.failure) throw new Error(this.describe(program.failure));
    });
  }

  /** Null if it does not compile. */
  use(): Program | null {
    const program = this.acquire();
    program.finish();
    if (program.failure && !this.reported) {
      this.reported = true;
      this.ledger.report(this.describe(program.failure));
    }
    return program.linked ? program : null;
  }

  destroy(): void {
    const { program, ledger } = this;
    this.program = null;
    ledger.owned.delete(this);
    if (program) ledger.release(() => this.programs.release(program));
  }

  private acquire(): Program {
    if (!this.program) this.ledger.owned.add(this);
    return (this.program ??= this.programs.acquire(this.descriptor));
  }

  private describe(failure: string): string {
    return `Pipeline "${this.descriptor.label}" does not compile: ${failure}`;
  }
}
