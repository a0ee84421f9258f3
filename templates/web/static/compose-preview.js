// The preview. Each new page loads out of sight, so that it never flashes or loses its place.

const PAGE_WIDTH = 760; // In pixels, with its margins and a scroll bar.

export class Preview {
  #pane;
  #frame;
  #loading;
  #query;
  #question = null;
  variant = 0;

  // `onChange` is called with true for another variant, and with false between sheet and key.
  constructor(pane, onChange) {
    this.#pane = pane;
    this.#frame = pane.querySelector("iframe");
    this.#query = Object.fromEntries(new URL(this.#frame.src).searchParams);
    const changed = onChange ?? (() => this.show(this.#query));
    pane.addEventListener("change", () => changed(false));
    pane.querySelector("[data-another]").addEventListener("click", () => {
      this.variant += 1;
      changed(true);
    });
    const settle = () => ready(this.#frame).then(() => this.follow(this.#question));
    this.#frame.addEventListener("load", settle);
    settle();
    new ResizeObserver(() => fit(this.#frame)).observe(pane);
  }

  async show(query) {
    this.#query = query;
    this.#loading?.remove();
    const what = this.#pane.querySelector("[name=what]:checked").value;
    const next = (this.#loading = this.#frame.cloneNode());
    next.removeAttribute("data-preview");
    next.src = `${this.#pane.dataset.pane}?${new URLSearchParams({ ...query, what, variant: this.variant })}`;
    this.#pane.setAttribute("aria-busy", "true");
    await new Promise((loaded) => {
      next.addEventListener("load", loaded);
      this.#frame.after(next);
    });
    await ready(next);
    if (next === this.#loading) this.#swapIn(next, what !== (this.#frame.dataset.what ?? "sheet"), what);
  }

  // Scrolls to the question of this index, now and after each change between sheet and key.
  follow(question) {
    this.#question = question;
    scrollTo(this.#frame, question);
  }

  // Where the next page is to be scrolled to, since this one may not have that question yet.
  followNext(question) {
    this.#question = question;
    this.#frame.dataset.what = "";
  }

  #swapIn(next, isOther, what) {
    if (isOther || !next.contentDocument) scrollTo(next, this.#question);
    else next.contentWindow.scrollTo(0, this.#frame.contentDocument ? this.#frame.contentWindow.scrollY : 0);
    this.#frame.remove();
    this.#frame = next;
    this.#loading = null;
    Object.assign(next.dataset, { preview: "", what });
    this.#pane.removeAttribute("aria-busy");
  }
}

async function ready(frame) {
  fit(frame);
  // Laying the page out is what makes it ask for its fonts.
  frame.contentDocument?.body?.getBoundingClientRect();
  await frame.contentDocument?.fonts.ready;
}

function fit(frame) {
  const body = frame.contentDocument?.body;
  if (body) body.style.zoom = Math.min(1.25, frame.clientWidth / PAGE_WIDTH);
}

function scrollTo(frame, question) {
  const page = frame.contentDocument;
  const target = question ? page?.querySelectorAll("section.question")[question] : null;
  page?.defaultView.scrollTo(0, target ? target.getBoundingClientRect().top + page.defaultView.scrollY - 12 : 0);
}
