// Runs before a page's own scripts, and tells when it has nothing left to do.
(() => {
  // Where the signs below are unclear, this long a silence counts as idle.
  const SILENCE = 350;
  const timers = new Set();
  let requests = 0, runExpected = false, sentAt = 0, heardAt = 0, busyAt = 0, turns = 0;

  // Sliders and text fields wait a little before they tell the server.
  const { setTimeout: start, clearTimeout: stop, fetch: get } = window;
  window.setTimeout = (action, delay = 0, ...rest) => {
    if (delay > SILENCE || typeof action !== "function") return start(action, delay, ...rest);
    const id = start(() => { timers.delete(id); action(...rest); }, delay);
    timers.add(id);
    return id;
  };
  window.clearTimeout = (id) => { timers.delete(id); stop(id); };
  window.fetch = (...given) => { requests++; return get(...given).finally(() => requests--); };

  const { send } = WebSocket.prototype;
  const hear = () => { heardAt = performance.now(); restartIdleWatch(); };
  WebSocket.prototype.send = function (message) {
    runExpected = true;
    sentAt = busyAt = performance.now();
    this.addEventListener("message", hear);
    window.cutConnection = () => this.close();
    send.call(this, message);
  };
  new MutationObserver((changes) => {
    if (changes.at(-1).target.dataset.testScriptState === "running") runExpected = false;
  }).observe(document, { subtree: true, attributeFilter: ["data-test-script-state"] });

  // Without a graphics card, a spinner takes the processor from the server that it waits for.
  const calm = new CSSStyleSheet();
  calm.replaceSync("*, ::before, ::after { animation-iteration-count: 1 !important; }");
  document.adoptedStyleSheets.push(calm);

  let queued = false;
  window.restartIdleWatch = () => { busyAt = performance.now(); turns = 0; };
  window.isIdle = () => {
    const now = performance.now();
    const app = document.querySelector("[data-testid=stApp]");
    const unanswered = heardAt < sentAt && now - sentAt < 10000;
    const loading = document.querySelector("[data-testid=stSkeleton]");
    if (app?.dataset.testScriptState !== "notRunning" || unanswered || loading) restartIdleWatch();
    if ((runExpected || requests || timers.size) && now - busyAt < SILENCE) turns = 0;
    // On a busy machine frames go by while React still has work queued. This task waits for it.
    if (!queued) {
      queued = true;
      scheduler.postTask(() => { queued = false; turns++; }, { priority: "background" });
    }
    return turns > 4;
  };
})();
