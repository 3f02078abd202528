// What wasm/src/lib.rs exports. The bundler finds the generated code under this name.

declare module "grammar-wasm" {
  export function initSync(options: { module: WebAssembly.Module }): void;

  export class Session {
    constructor(allowsFaults: boolean);
    receive(message: string, origin: number): string;
    work(job: number, panic?: string): string;
    wake(): string;
  }
}
