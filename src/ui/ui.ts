import type { Config, DeclaredPurpose } from '../config/types.js';
import { baseLanguage } from '../consent/language.js';
import type { Method } from '../consent/receipt.js';
import type { Consent } from '../consent/state.js';
import { afterPaint } from '../lib/after-paint.js';
import { banner } from './banner.js';
import { createRoot, iconButton, labelled } from './dom.js';
import { coverFrame } from './placeholder.js';
import { preferences } from './preferences.js';
import type { Notes, View } from './view.js';
import { loadWords, type Words } from './words.js';

export interface Ui {
  /** Opens the preferences dialog. */
  show: () => void;
  /** Absent where the site brings its own interface. */
  coverFrame?: (frame: HTMLIFrameElement, url: string, purposeIds: string[]) => () => void;
}

export function createUi(
  consent: Consent<DeclaredPurpose>,
  config: Config,
  pageLanguage: () => string,
  scriptUrl?: string,
  notes: Notes = () => [],
): Ui {
  const { banner: options = true, privacyUrl } = config;
  const { position = 'bottom-left', reopen = true } = typeof options === 'object' ? options : {};
  const wordsByTag = new Map<string, Promise<Words>>();
  let root: ShadowRoot | undefined;
  let dialog: HTMLDialogElement | undefined;
  /** The banner or the reopen button. */
  let overlay: HTMLElement | undefined;

  async function loadView(): Promise<View> {
    const tag = pageLanguage();
    const loading = wordsByTag.get(tag) ?? loadWords(tag, config.texts, scriptUrl);
    wordsByTag.set(tag, loading);
    const words = await loading;
    const language = baseLanguage(words.language);
    return {
      consent,
      words,
      privacyUrl,
      notes,
      choose({ target }, choices) {
        // The banner, the dialog or a placeholder, whose class is its name.
        const piece = (target as Element).closest('[lang]') as HTMLElement;
        consent.record(
          choices.map((choice) => ({ ...choice, language })),
          { method: piece.className as Method, wording: piece.innerText },
        );
        dialog?.close();
        void updateOverlay();
        // Tags can keep the page busy for long, and the click must show first.
        afterPaint(consent.sync);
      },
    };
  }

  function mount<Root extends HTMLElement>(element: Root): Root {
    root ??= attachRoot(position);
    return root.appendChild(element);
  }

  function wantedOverlay(): 'banner' | 'reopen' | undefined {
    if (!options) return undefined;
    if (consent.purposes.some((purpose) => consent.value(purpose) === null)) return 'banner';
    return reopen ? 'reopen' : undefined;
  }

  async function updateOverlay(): Promise<void> {
    // Only something to show is worth a language file. A choice may be made while it loads.
    const view = wantedOverlay() && (await loadView());
    const wanted = wantedOverlay();
    if (wanted === overlay?.className) return;

    const hadFocus = overlay?.matches(':focus-within');
    overlay?.remove();
    overlay =
      view && wanted && mount(wanted === 'banner' ? banner(view, show) : reopenButton(view));
    if (hadFocus) overlay?.focus();
  }

  function reopenButton({ words }: View): HTMLElement {
    return labelled(iconButton('reopen', words.texts.settings, show), words.texts.settings, words);
  }

  function show(): void {
    void loadView().then((view) => {
      if (dialog?.open && dialog.isConnected) return;
      dialog = mount(preferences(view));
      dialog.showModal();
    });
  }

  addEventListener(
    'click',
    (event) => {
      const isOpener = (node: EventTarget): boolean =>
        node instanceof Element && node.hasAttribute('data-dperms-open');
      if (!event.composedPath().some(isOpener)) return;
      event.preventDefault();
      show();
    },
    true,
  );
  consent.subscribe(() => void updateOverlay());
  void updateOverlay();

  return {
    show,
    coverFrame: options ? (...blocked) => coverFrame(...blocked, loadView) : undefined,
  };
}

/** Outside <body>, the interface comes first for the keyboard, and no router or framework owns it. */
function attachRoot(position: string): ShadowRoot {
  const root = createRoot(position);
  const attach = (): void => {
    if (!root.host.isConnected) document.head.after(root.host);
  };
  new MutationObserver(attach).observe(document.documentElement, { childList: true });
  attach();
  return root;
}
