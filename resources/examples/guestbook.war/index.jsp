<%@ page contentType="text/html; charset=UTF-8" import="java.util.*, java.util.concurrent.*" %>
<%!
  private final List<String> entries = new CopyOnWriteArrayList<>();

  private static String asText(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }
%>
<%
  request.setCharacterEncoding("UTF-8");
  String entry = request.getParameter("entry");
  if (request.getMethod().equals("POST") && entry != null && !entry.isBlank()) {
    entries.add(0, entry);
    System.out.println("Signed: " + entry);
    response.sendRedirect("./");
    return;
  }
%>
<!doctype html>
<title>Guest book</title>
<h1>Guest book</h1>
<p>A JSP on <%= application.getServerInfo() %> and Java <%= Runtime.version().feature() %>.</p>
<form method="post"><input name="entry" aria-label="Your words" required> <button>Sign</button></form>
<ul><% for (String each : entries) { %><li><%= asText(each) %></li><% } %></ul>
