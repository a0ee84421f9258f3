// Times in the reader's own calendar and time zone, which only the browser knows.
const format = new Intl.DateTimeFormat(document.documentElement.lang, {
  year: "numeric", month: "short", day: "numeric",
  hour: "2-digit", minute: "2-digit", hourCycle: "h23", timeZoneName: "short",
});

export function localiseTimes(holder) {
  for (const time of holder.querySelectorAll("time")) {
    time.textContent = format.format(new Date(time.dateTime));
  }
}

localiseTimes(document);
