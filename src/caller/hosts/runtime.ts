export const onBun: boolean = "Bun" in globalThis;
export const onDeno: boolean = "Deno" in globalThis;
