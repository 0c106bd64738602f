import { createRemoteJWKSet, errors, jwtVerify, type JWTPayload } from 'jose';
import type { JWTVerifyGetKey, JWTVerifyOptions } from 'jose';
import { createOutageLog, Unavailable } from '../http/unavailable.js';
import { storableText } from '../ledger/sql.js';
import type { Services } from '../services.js';
import type { Settings } from '../settings/types.js';

/** OpenID Connect allows no more. */
const MAX_SUBJECT_LENGTH = 255;
const KEY_SET_TIMEOUT_MS = 2000;
/** An unknown key id has the set fetched again, but no more often than this. */
const KEY_SET_COOLDOWN_MS = 5000;

export function createTokenVerifier(settings: Settings): Services['verifyToken'] {
  const { tokenSecret, tokenJwks, tokenIssuer: issuer, tokenAudience: audience } = settings;
  const secret = tokenSecret ? new TextEncoder().encode(tokenSecret) : undefined;
  const keySet = tokenJwks ? remoteKeySet(tokenJwks) : undefined;
  const options = { issuer, audience, requiredClaims: ['exp'] };

  // The two kinds of key never meet, so a public key cannot be passed off as a secret.
  const getKey: JWTVerifyGetKey = async (header, token) => {
    const key = header.alg.startsWith('HS') ? secret : await keySet?.(header, token);
    if (!key) throw new errors.JWKSNoMatchingKey();
    return key;
  };

  return async (token) => {
    try {
      return subjectOf(await verify(token.trim(), getKey, options));
    } catch (error) {
      if (error instanceof Unavailable) throw error;
      return undefined;
    }
  };
}

function remoteKeySet(url: string): JWTVerifyGetKey {
  const logOutage = createOutageLog();
  const keySet = createRemoteJWKSet(new URL(url), {
    timeoutDuration: KEY_SET_TIMEOUT_MS,
    cooldownDuration: KEY_SET_COOLDOWN_MS,
  });
  return (header, token) =>
    keySet(header, token).catch((error: unknown) => {
      const isAboutToken =
        error instanceof errors.JWKSNoMatchingKey ||
        error instanceof errors.JWKSMultipleMatchingKeys ||
        error instanceof errors.JOSENotSupported;
      return logOutage(isAboutToken ? error : new Unavailable('The key set', error));
    });
}

async function verify(
  token: string,
  getKey: JWTVerifyGetKey,
  options: JWTVerifyOptions,
): Promise<JWTPayload> {
  try {
    return (await jwtVerify(token, getKey, options)).payload;
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    // A token need not name its key.
    for await (const key of error) {
      const result = await jwtVerify(token, key, options).catch(() => undefined);
      if (result) return result.payload;
    }
    throw error;
  }
}

/** A subject that had to be altered to be stored could become somebody else's. */
function subjectOf({ sub }: { sub?: unknown }): string | undefined {
  const subject = Number.isSafeInteger(sub) ? String(sub) : sub;
  if (typeof subject !== 'string' || !subject) return undefined;
  return subject.length <= MAX_SUBJECT_LENGTH && subject === storableText(subject)
    ? subject
    : undefined;
}
