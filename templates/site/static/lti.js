document.getElementById("to-lms")?.submit();

// The message has nothing in it but the request to close, so any LMS may hear it.
document.getElementById("close")?.addEventListener("click", () => {
  (window.opener || window.parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");
});
