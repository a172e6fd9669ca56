// Runs before the lab, in any browser, so it is written in the JavaScript of 2009 and is not bundled.
// Where the lab cannot run, it puts a sentence in the place of the lab's root.
(function () {
  function hasSimd() {
    // A module with one function, which returns a vector of 128 bits.
    var bytes = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];
    return WebAssembly.validate(new Uint8Array(bytes));
  }

  function hasModuleWorkers() {
    var isAsked = false;
    var options = Object.defineProperty({}, "type", {
      get: function () {
        isAsked = true;
        throw new Error("No worker need start.");
      }
    });
    try {
      new Worker("browser-check.js", options).terminate();
      // oxlint-disable-next-line no-unused-vars -- An old browser needs the name.
    } catch (error) {
      // Only a browser that knows module workers asks for the type.
    }
    return isAsked;
  }

  function lacking() {
    if (!Array.prototype.toSorted) return "the JavaScript of 2023";
    if (!window.WebAssembly) return "WebAssembly, which a security setting may have turned off";
    if (!hasSimd()) return "WebAssembly SIMD";
    if (!hasModuleWorkers()) return "module workers";
    return "";
  }

  function trouble() {
    if (location.protocol === "file:")
      return "Krylov Lab cannot run from a file. Start it with npm start, or put its folder on a web server.";
    var feature = lacking();
    var needs = "Krylov Lab needs Chrome or Edge 111, Firefox 115, Safari 16.4, or a later version.";
    return feature && needs + " This browser lacks " + feature + ".";
  }

  // A browser without module workers has just started this file as a plain one.
  var sentence = typeof document === "object" && trouble();
  if (!sentence) return;
  var message = document.createElement("p");
  message.setAttribute("role", "alert");
  message.style.cssText = "max-width: 34em; margin: 4em auto; padding: 0 1em; font: 18px/1.5 sans-serif";
  message.appendChild(document.createTextNode(sentence));
  document.body.replaceChild(message, document.getElementById("root"));
})();
