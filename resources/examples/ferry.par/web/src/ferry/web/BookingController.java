package ferry.web;

import ferry.api.Bookings;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

@Controller
public class BookingController {

  private final Bookings bookings;

  @Autowired
  public BookingController(Bookings bookings) {
    this.bookings = bookings;
  }

  @RequestMapping(value = "/", method = RequestMethod.GET)
  public ModelAndView show() {
    return new ModelAndView("/WEB-INF/bookings.jsp", "bookings", bookings);
  }

  @RequestMapping(value = "/", method = RequestMethod.POST)
  public String book(@RequestParam("passenger") String passenger) {
    if (!passenger.isBlank()) bookings.book(passenger.strip());
    return "redirect:/";
  }
}
