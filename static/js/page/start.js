/** Starts what needs a server. The build joins this folder into js/page.js: a plain script, which works from disk. */
document.getElementById("print")?.addEventListener("click", () => print());
if (document.documentElement.dataset.script === "served") {
  // Links name index.html for the sake of a site on disk.
  for (const link of document.querySelectorAll('a[href*="index.html"]')) {
    const href = link.getAttribute("href");
    if (!href.includes("//")) link.setAttribute("href", href.replace(/index\.html(?=$|[#?])/, ""));
  }
  import("./site.js");
}
