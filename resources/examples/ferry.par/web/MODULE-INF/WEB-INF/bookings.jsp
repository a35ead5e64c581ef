<%@ page contentType="text/html;charset=UTF-8" session="false" %>
<%@ taglib prefix="c" uri="http://java.sun.com/jsp/jstl/core" %>
<!doctype html>
<html lang="en">
<title>Ferry</title>
<body style="font: 16px system-ui; max-width: 32em; margin: 3em auto">
  <h1><c:out value="${bookings.route}"/></h1>
  <p>Free seats: ${bookings.freeSeats}</p>
  <form method="post">
    <label>Passenger <input name="passenger" required></label>
    <button ${bookings.freeSeats == 0 ? "disabled" : ""}>Book</button>
  </form>
  <ol>
    <c:forEach items="${bookings.passengers}" var="passenger"><li><c:out value="${passenger}"/></li></c:forEach>
  </ol>
</body>
</html>
