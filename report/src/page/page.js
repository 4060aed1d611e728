const copy = document.getElementById("copy");
copy.addEventListener("click", () => {
    navigator.clipboard.writeText(copy.dataset.table).then(
        () => (copy.textContent = "Copied"),
        () => (copy.textContent = "The browser refuses; select a table instead"),
    );
});
document.getElementById("print").addEventListener("click", () => window.print());
