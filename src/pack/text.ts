export async function loadText(..._all: unknown[]): Promise<any> {}
