-- Extracting a passage to a shared file: a floating preview of the change, with the name to accept or alter.

local float = require("twicetold.float")
local server = require("twicetold.server")

local M = {}

---@class twicetold.ExtractPlace: lsp.Location
---@field to? string The shared file: a URI, or a path from the workspace folder.

---@class twicetold.Extraction
---@field name string
---@field uri string
---@field isNew boolean
---@field text string What would happen, and the diff.

--- An included file that is still empty on disk would drop the passage from every page that is saved.
---@param extraction twicetold.Extraction
local function save_new_file(extraction)
  if extraction.isNew then
    vim.api.nvim_buf_call(vim.uri_to_bufnr(extraction.uri), function()
      vim.cmd("silent noautocmd write")
    end)
  end
end

---@param preview twicetold.Extraction
---@param keys table<string, function> Each runs once the window is closed.
local function show(preview, keys)
  local lines = vim.split(preview.text, "\n", { trimempty = true })
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  vim.bo[buffer].bufhidden, vim.bo[buffer].modifiable, vim.bo[buffer].syntax = "wipe", false, "diff"
  local title = (preview.isNew and "Extract to %s" or "Include %s"):format(preview.name)
  local footer = preview.isNew and "<CR> applies, r renames, q cancels" or "<CR> applies, q cancels"
  local window = float.open(buffer, #lines + 2, title, footer)
  vim.wo[window][0].wrap = true
  for key, action in pairs(keys) do
    vim.keymap.set("n", key, function()
      vim.api.nvim_win_close(window, true)
      action()
    end, { buffer = buffer, nowait = true })
  end
end

---@param place twicetold.ExtractPlace
function M.extract(place)
  ---@param to? string
  ---@return twicetold.ExtractPlace
  local function with_name(to)
    return { uri = place.uri, range = place.range, to = to }
  end
  server.execute("previewExtraction", with_name(place.to), function(preview)
    local function apply()
      server.execute("extract", with_name(preview.uri), save_new_file)
    end
    local function rename()
      vim.ui.input({ prompt = "Shared file: ", default = preview.name, completion = "file" }, function(name)
        if name and name ~= "" then
          M.extract(with_name(name))
        end
      end)
    end
    local function cancel() end
    show(preview, { ["<CR>"] = apply, r = preview.isNew and rename or nil, q = cancel, ["<Esc>"] = cancel })
  end)
end

return M
