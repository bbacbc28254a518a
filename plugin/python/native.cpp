// What the Python module needs beside densesi_core.h: the readers and the effective masses of densesi-solve. It is
// compiled for complex scalars, which hold real data too. These functions are no public interface.

#include <densesi_core.h>

#include "files/load.hpp"
#include "matrix/indices.hpp"
#include "modal/clusters.hpp"

namespace densesi {
namespace {

// Python copies each piece of the answer as it comes.
using Receiver = void (*)(const char* name, const void* bytes, std::size_t size);

template <class Array>
void send(Receiver receive, const char* name, const Array& array) {
  receive(name, array.data(), array.size() * sizeof(array[0]));
}

void answer(Receiver receive, const std::function<void()>& work) noexcept {
  try {
    work();
  } catch (const std::bad_alloc&) {
    send(receive, "memory", std::string_view("densesi ran out of memory"));
  } catch (const Failure& failure) {
    send(receive, failure.code() == fault::kMemory ? "memory" : "error", std::string_view(failure.what()));
  } catch (const std::exception& exception) {
    send(receive, "error", std::string_view(exception.what()));
  }
}

void send_pencil(Receiver receive, const FilePencil& pencil) {
  send(receive, "order", Indices{pencil.a.order});
  send(receive, "entries", pencil.a.entries);
  if (pencil.b) send(receive, "entries", pencil.b->entries);
  send(receive, "rounding", Reals{pencil.rounding_a.relative, pencil.rounding_b.relative});
  send(receive, "dofs", pencil.unknowns.dofs);
  for (const std::string& label : pencil.unknowns.labels) send(receive, "label", label);
  for (const std::string& note : pencil.notes) send(receive, "note", note);
}

}  // namespace
}  // namespace densesi

using namespace densesi;

extern "C" DENSESI_PUBLIC void densesi_python_read(const char* a, const char* b, Receiver receive) {
  answer(receive, [&] { send_pencil(receive, read_pencil(a, b)); });
}

// Each mode and each force is a row of order entries. With values, the clusters are turned in place.
extern "C" DENSESI_PUBLIC void densesi_python_participation(Index order, Index count, Scalar* modes,
                                                            const Real* modal_masses, const Real* values,
                                                            const Real* errors, Index directions, const Scalar* forces,
                                                            const Real* totals, Receiver receive) {
  answer(receive, [&] {
    const auto mode = [&](Index k) { return Shape(modes + k * order, modes + (k + 1) * order); };
    Reals masses(modal_masses, modal_masses + count);
    Loads loads;
    for (Index d = 0; d < directions; ++d)
      loads.push_back({d + 1, {forces + d * order, forces + (d + 1) * order}, totals[d]});
    const Index valued = values != nullptr ? count : 0;
    for (const Indices& cluster : clusters_of({values, values + valued}, {errors, errors + valued}, false)) {
      std::vector<Shape> turned;
      Reals own = pick(masses, cluster);
      for (Index k : cluster) turned.push_back(mode(k));
      if (!align_with(loads, turned, own)) continue;
      for (Index j = 0; j < length(cluster); ++j) {
        std::copy(turned[j].begin(), turned[j].end(), modes + cluster[j] * order);
        masses[cluster[j]] = own[j];
      }
    }
    for (const Participation& each : participations_of(mode, masses, loads)) {
      send(receive, "factors", each.factors), send(receive, "masses", each.masses),
          send(receive, "fractions", each.fractions);
    }
  });
}
