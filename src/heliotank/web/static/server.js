// Talking to the server.

export class Refusal extends Error {
  constructor({ error, field }) {
    super(error);
    this.field = field;
  }
}

/** Ask the server. A body is sent as JSON unless it is a file. Throws a Refusal. */
export async function ask(path, body, signal) {
  const sent = body === undefined ? {} : { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) };
  let response;
  try {
    response = await fetch(path, { ...sent, signal, headers: { Prefer: "errors-in-body" } });
  } catch (error) {
    if (signal?.aborted) throw error;
    throw new Refusal({ error: "The server does not answer. Is `heliotank serve` still running?" });
  }
  if (response.headers.has("Heliotank-Refused")) throw new Refusal(await response.json());
  if (!response.ok) throw new Refusal({ error: `The server failed with status ${response.status}.` });
  return response;
}

export const askJson = async (...request) => (await ask(...request)).json();

const TYPING_PAUSE = 30; // ms

/** Make a function that asks, and withdraws its earlier question, so a late answer is never shown. */
export function latestOnly(answered, refused) {
  let current;
  return async (path, body) => {
    current?.abort();
    const { signal } = (current = new AbortController());
    await new Promise((resume) => setTimeout(resume, TYPING_PAUSE));
    try {
      const answer = await askJson(path, body, signal);
      if (!signal.aborted) answered(answer);
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Refusal)) throw error;
      refused(error);
    }
  };
}

/** Yield each line of a streamed answer, as JSON. */
export async function* jsonLines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (pending + part.value).split("\n");
    pending = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}
