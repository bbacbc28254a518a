// From the solver's pairs to the modes that are listed. All of it is collective.
#pragma once

#include "program/solve/choice.hpp"
#include "program/solve/search.hpp"

namespace densesi {

struct Modes {
  Listed listed;
  Shapes shapes;
};

class Selection {
 public:
  // Reads the options, and asks eps for the pairs that they need. A solve that is to be compared gets no guess.
  Selection(const LoadedPencil& pencil, EPS eps, Loads loads, bool compared);

  // Whether no option says where in the spectrum to look.
  bool is_default() const { return is_default_; }

  // After a solve. With rounded, the printed digits widen the value errors, and noise is left out.
  // Returns nothing if it has asked eps for other pairs, which takes another solve. tell() then hears why.
  std::optional<Modes> take(bool rounded, const std::function<void(const std::string&)>& tell);

 private:
  bool read_request();
  std::vector<Indices> clusters_in(const Measured& pairs, bool rounded) const;
  bool may_end_in_cluster(const Listed& listed, std::vector<Indices> clusters, const Indices& chosen,
                          Index found) const;

  const LoadedPencil& pencil_;
  EPS eps_;
  Loads loads_;
  Normalization normalization_ = requested_normalization();
  Choice choice_;
  Search search_;
  bool is_direct_, is_steered_ = steers_solver(), is_default_ = false;
};

}  // namespace densesi
