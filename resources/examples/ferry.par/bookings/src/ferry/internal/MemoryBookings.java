package ferry.internal;

import ferry.api.Bookings;
import java.util.ArrayList;
import java.util.List;

/** Spring calls the setters with the values in ferry.route.properties, and again when those change. */
public class MemoryBookings implements Bookings {

  private final List<String> passengers = new ArrayList<>();
  private String route;
  private int seats;

  public synchronized void setRoute(String route) {
    this.route = route;
  }

  public synchronized void setSeats(int seats) {
    this.seats = seats;
  }

  @Override
  public synchronized String getRoute() {
    return route;
  }

  @Override
  public synchronized int getFreeSeats() {
    return Math.max(0, seats - passengers.size());
  }

  @Override
  public synchronized List<String> getPassengers() {
    return List.copyOf(passengers);
  }

  @Override
  public synchronized void book(String passenger) {
    if (getFreeSeats() > 0) passengers.add(passenger);
  }
}
