// This tab's edits, set against the server's draft as the tab last knew it.

export class Draft {
  constructor(known, device) {
    this.known = new Map(Object.entries(known));
    this.device = device;
    // By box. An edit's `sent` are its texts that went out unanswered, and so may have arrived.
    this.edits = new Map();
    // The server's text of each box that was changed both here and elsewhere.
    this.rivals = new Map();
    // Two closed tabs may have left a text for one box. Each waits for the one before it.
    this.waiting = device.takeOver();
  }

  knownText(name) {
    return this.known.get(name) ?? "";
  }

  get unsent() {
    return [...this.edits.values()].filter(({ name }) => !this.rivals.has(name));
  }

  type(name, text) {
    const edit = this.edits.get(name) ?? { name, known: this.knownText(name), sent: [] };
    this.edits.set(name, { ...edit, text, time: Date.now() });
    this.keep();
  }

  // Returns the edits from the device that have now become this tab's.
  recover() {
    const recovered = [];
    for (const edit of this.waiting.splice(0)) {
      if (this.edits.has(edit.name)) this.waiting.push(edit);
      else if (edit.text !== this.knownText(edit.name)) {
        this.edits.set(edit.name, edit);
        this.known.set(edit.name, edit.known);
        recovered.push(edit);
      }
    }
    this.keep();
    return recovered;
  }

  // The part of a request that carries the edits.
  send() {
    const edits = this.unsent;
    for (const edit of edits) edit.sent = [...new Set([...edit.sent, edit.text])];
    this.keep();
    const answers = Object.fromEntries(edits.map(({ name, text }) => [name, text]));
    return { answers, known: Object.fromEntries(this.known) };
  }

  // Takes in the server's draft. Returns the boxes that must now show a newer text.
  receive(draft) {
    const newer = [];
    this.rivals.clear();
    for (const name of new Set([...this.known.keys(), ...this.edits.keys(), ...Object.keys(draft)])) {
      const [saved, before, edit] = [draft[name] ?? "", this.knownText(name), this.edits.get(name)];
      const isOurs = saved === before || saved === edit?.text || edit?.sent.includes(saved);
      if (isOurs) this.settle(name, saved, edit?.text ?? saved);
      else if (edit && edit.text !== before) this.rivals.set(name, saved);
      else {
        this.settle(name, saved, saved);
        newer.push({ name, before, text: saved });
      }
    }
    this.keep();
    return newer;
  }

  // Ends a conflict, and returns the text that stays.
  choose(name, keepsOwn) {
    const saved = this.rivals.get(name);
    const text = keepsOwn ? this.edits.get(name).text : saved;
    this.rivals.delete(name);
    this.settle(name, saved, text);
    this.keep();
    return text;
  }

  settle(name, saved, text) {
    this.known.set(name, saved);
    if (text === saved) this.edits.delete(name);
    else Object.assign(this.edits.get(name), { known: saved, sent: [] });
  }

  keep() {
    this.device.keep([...this.edits.values(), ...this.waiting]);
  }
}
