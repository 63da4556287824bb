#include "rmdp/formats/arrays/array_reader.hpp"

#include <fmt/format.h>

#include "rmdp/error.hpp"

namespace rmdp {

std::string shown_shape(const Shape& shape) {
  return fmt::format("({}{})", fmt::join(shape, ", "), shape.size() == 1 ? "," : "");
}

std::string ArrayReader::shown_index(std::size_t position) const {
  Shape index = shape_;
  for (std::size_t axis = index.size(); axis-- > 0; position /= shape_[axis]) {
    index[axis] = position % shape_[axis];
  }
  return fmt::format("[{}]", fmt::join(index, ", "));
}

void ArrayReader::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", name_, cause));
}

void ArrayReader::refuse_entry(std::string_view cause) const {
  if (shape_.empty()) fail(fmt::format("it is {}, {}", entry(), cause));
  fail(fmt::format("the entry {} is {}, {}", shown_index(position()), entry(), cause));
}

WholeArray whole_array(ArrayReader& reader) {
  WholeArray array{reader.shape(), std::vector<std::string>(reader.size(), "0")};
  while (reader.next_nonzero()) array.entries[reader.position()] = reader.entry();
  return array;
}

}  // namespace rmdp
