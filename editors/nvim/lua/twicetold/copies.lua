-- The copies of a passage: listing them in the quickfix list, and choosing one.

local notify = require("twicetold.notify")
local quickfix = require("twicetold.quickfix")
local server = require("twicetold.server")

local M = {}

---@param place twicetold.Place
---@param use fun(passage: twicetold.Copy, copies: twicetold.Copy[])
local function with_copies(place, use)
  server.execute("copies", place, function(result)
    if result and #result.copies > 1 then
      use(result.copies[1], vim.list_slice(result.copies, 2))
    else
      notify.info("no copies are known here. Move into a marked passage, or run :Twicetold find")
    end
  end)
end

---@param place twicetold.Place
function M.list(place)
  with_copies(place, function(passage, copies)
    quickfix.show("Copies of " .. passage.label, vim.tbl_map(quickfix.item, copies))
  end)
end

--- Takes the copy that `place` names, or the only one that differs, or else asks.
---@param place twicetold.Place
---@param prompt string
---@param use fun(passage: twicetold.Copy, copy: twicetold.Copy)
function M.choose(place, prompt, use)
  with_copies(place, function(passage, copies)
    local wanted = vim.tbl_filter(function(copy)
      if place.copy then
        return copy.uri == place.copy.uri and vim.deep_equal(copy.range, place.copy.range)
      end
      return copy.differs
    end, copies)
    wanted = #wanted > 0 and wanted or copies
    if #wanted == 1 then
      return use(passage, wanted[1])
    end
    vim.ui.select(wanted, {
      prompt = prompt,
      format_item = function(copy)
        return ("%s  %d%% %s"):format(copy.shortLabel, copy.similarity, copy.summary)
      end,
    }, function(copy)
      if copy then
        use(passage, copy)
      end
    end)
  end)
end

return M
