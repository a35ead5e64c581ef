package ferry.api;

import java.util.List;

public interface Bookings {
  String getRoute();

  int getFreeSeats();

  List<String> getPassengers();

  /** Does nothing if the ferry is full. */
  void book(String passenger);
}
