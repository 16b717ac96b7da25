export function saveFile(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/** Why a route refused, whether it said so in plain text or as problem+json. */
export const refusalOf = async (response: Response): Promise<string> =>
  response.headers.get('content-type')?.includes('json')
    ? ((await response.json()) as { detail: string }).detail
    : (await response.text()) || 'The server did not answer. Try again in a moment.';
