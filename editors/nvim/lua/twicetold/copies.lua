-- Showing the copies of a passage: in the quickfix list, or two of them side by side.

local notify = require("twicetold.notify")
local quickfix = require("twicetold.quickfix")
local server = require("twicetold.server")

local M = {}

---@param place lsp.Location
---@param use fun(passage: twicetold.Copy, copies: twicetold.Copy[])
local function with_copies(place, use)
  server.execute("copies", place, function(result)
    if result and #result.copies > 1 then
      use(result.copies[1], vim.list_slice(result.copies, 2))
    else
      notify.info("no copies are known here. Move into a highlighted passage, or run :Twicetold find")
    end
  end)
end

---@param place lsp.Location
function M.list(place)
  with_copies(place, function(passage, copies)
    quickfix.show("Copies of " .. passage.label, vim.tbl_map(quickfix.item, copies))
  end)
end

--- Opens both documents in a new tab page, where either can be corrected on the spot.
---@param left lsp.Location
---@param right lsp.Location
function M.side_by_side(left, right)
  for _, step in ipairs({ { "tab split", right }, { "leftabove vsplit", left } }) do
    local split, place = unpack(step)
    vim.cmd(split)
    vim.lsp.util.show_document({ uri = place.uri, range = place.range }, "utf-8", { focus = true })
    vim.cmd("setlocal wrap linebreak")
    vim.cmd("normal! zt")
  end
end

---@param place lsp.Location
function M.compare(place)
  with_copies(place, function(passage, copies)
    if #copies == 1 then
      return M.side_by_side(passage, copies[1])
    end
    vim.ui.select(copies, {
      prompt = "Compare with which copy?",
      format_item = function(copy)
        return ("%s  %d%% %s"):format(copy.label, copy.similarity, copy.summary)
      end,
    }, function(copy)
      if copy then
        M.side_by_side(passage, copy)
      end
    end)
  end)
end

return M
