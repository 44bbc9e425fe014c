#include <iostream>
#include <pcycle/pcycle.hpp>

int main(int argc, char** argv) try {
  if (argc != 3) throw pcycle::InputError("usage: plan NETWORK DESIGN");
  const pcycle::NetworkFile file = pcycle::read_network(argv[1]);
  const pcycle::Design design =
      pcycle::solve(file.network, {.protect = pcycle::Protection::node, .gap = 0.01});
  pcycle::write_design(design, argv[2]);
  std::cout << "spare cost " << design.summary.spare_cost << '\n';
} catch (const pcycle::InputError& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
